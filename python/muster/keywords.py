"""Typed signatures for functions that hand their keywords on to the solver, which judges them."""

import functools
from typing import Any, Callable, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def implemented_by(implementation: Callable[..., Any]) -> Callable[[Function], Function]:
    """Editors, type checkers and help() see the decorated declaration, and a call goes to `implementation`.

    So an unknown keyword raises the solver's InputError, which suggests a known one.
    """

    def decorate(declaration: Function) -> Function:
        @functools.wraps(declaration)
        def call(*arguments: Any, **keywords: Any) -> Any:
            return implementation(*arguments, **keywords)

        return cast(Function, call)

    return decorate
