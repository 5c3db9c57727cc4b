"""Prints the reference of the Python package, from its source. It needs no build.

    python3 scripts/python_reference.py > docs/python-reference.md
"""

import ast
import inspect
import re
import textwrap
from pathlib import Path
from typing import Iterator, Optional

PACKAGE = Path(__file__).resolve().parents[1] / "python" / "muster"

INTRODUCTION = """# Python reference

Every public name of the package `muster`. [Python](python.md) is the guide to it. `scripts/python_reference.py` writes
this page from the source, so change the source, not the page.

| in signatures | stands for |
|---|---|
| `PathLike` | a `str` or a path |
| `Source` | an instance, a dict with its keys, a `Mip`, a path, or the name of a shipped instance |
| `PlanSource` | a plan, a dict with its keys, or a path |
| `Table` | a list of dicts, or a DataFrame |
| `Configuration` | a dict of the keywords of `solve`, or an `Entrant` |
| `Moment` | a period or a number of periods; or, with a clock, a date, a time or a length of time |"""

TITLES = {"files": "Instances and plans", "records": "Records", "solving": "Solving", "plugins": "Rules and heuristics",
          "environment": "Stepping through a search", "models": "Fitted models", "benchmark": "Campaigns",
          "entrants": "Entrants", "_core": "Errors and constants"}


def body_of(module: str) -> list[ast.stmt]:
    return ast.parse(next(PACKAGE.glob(f"{module}.py*")).read_text(encoding="utf-8")).body


def name_of(statement: ast.stmt) -> str:
    return ast.unparse(statement.target) if isinstance(statement, ast.AnnAssign) else getattr(statement, "name", "_")


def described(body: list[ast.stmt]) -> Iterator[tuple[ast.stmt, Optional[str]]]:
    """Each statement with its docstring. That of an attribute follows it."""
    for statement, following in zip(body, [*body[1:], None]):
        if isinstance(statement, (ast.FunctionDef, ast.ClassDef)):
            yield statement, ast.get_docstring(statement)
        elif isinstance(following, ast.Expr) and isinstance(following.value, ast.Constant):
            yield statement, inspect.cleandoc(str(following.value.value))
        else:
            yield statement, None


def signature(function: ast.FunctionDef, name: str) -> str:
    arguments = re.sub(r"^(self|cls)\b[^,]*(, )?", "", ast.unparse(function.args)).replace("=", " = ")
    returns = "" if function.returns is None or function.name == "__init__" else f" -> {ast.unparse(function.returns)}"
    return f"{name}({arguments}){returns}"


def block(text: str) -> str:
    """Lines are broken only between parameters."""
    glued = re.sub(r",\0(?=\w+:)", ", ", text.replace(" ", "\0"))
    lines = textwrap.wrap(glued, 116, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)
    return "```text\n" + "\n".join(lines).replace("\0", " ") + "\n```"


def members(kind: ast.ClassDef, module: list[ast.stmt]) -> Iterator[tuple[ast.stmt, Optional[str]]]:
    """With those of its private bases."""
    for base in module:
        if isinstance(base, ast.ClassDef) and base.name.startswith("_") and base.name in map(ast.unparse, kind.bases):
            yield from members(base, module)
    for member, text in described(kind.body):
        if isinstance(member, ast.FunctionDef) and member.name == "__init__":
            yield from (pair for pair in described(member.body) if isinstance(pair[0], ast.AnnAssign))
        yield member, text


def class_parts(kind: ast.ClassDef, module: list[ast.stmt]) -> Iterator[str]:
    lines = []
    for member, text in members(kind, module):
        name = name_of(member).removeprefix("self.")
        if isinstance(member, ast.FunctionDef) and name == "__init__" and text:
            yield block(signature(member, kind.name))
        if name.startswith("_") and name not in ("__call__", "__len__"):
            continue
        if isinstance(member, ast.AnnAssign):
            head = f"{name}: {ast.unparse(member.annotation)}"
        elif isinstance(member, ast.FunctionDef) and member.returns:
            is_property = any("property" in ast.unparse(decorator) for decorator in member.decorator_list)
            head = f"{name}: {ast.unparse(member.returns)}" if is_property else signature(member, name)
        lines.append(f"- `{head}`" + (". " + " ".join(text.split()) if text else ""))
    if lines:
        yield "\n".join(lines)


def entry(statement: ast.stmt, text: Optional[str], module: list[ast.stmt], prefix: str = "") -> Iterator[str]:
    yield f"### `{prefix}{name_of(statement)}`"
    if isinstance(statement, ast.FunctionDef):
        yield block(signature(statement, statement.name))
    if text:
        yield text
    if isinstance(statement, ast.ClassDef):
        yield from class_parts(statement, module)


def page() -> Iterator[str]:
    yield INTRODUCTION
    exported: dict[str, set[str]] = {}
    for statement in body_of("__init__"):
        if isinstance(statement, ast.ImportFrom) and statement.module:
            exported.setdefault(statement.module, set()).update(name.asname or name.name for name in statement.names)
    for name in sorted(exported, key=list(TITLES).index):
        yield f"## {TITLES[name]}"
        module = body_of(name)
        for statement, text in described(module):
            if name_of(statement) in exported[name]:
                yield from entry(statement, text, module)
    yield "## The records inside instances and plans"
    yield "These are for annotations. [Instance files](formats.md) and [Plans](plans.md) explain the fields."
    module = body_of("fields")
    for statement, text in described(module):
        if not name_of(statement).startswith("_"):
            yield from entry(statement, text, module, "fields.")


if __name__ == "__main__":
    print("\n\n".join(page()))
