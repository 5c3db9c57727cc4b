"""write_model(), which stores a fitted model for the branching rule `learned`."""

import json
import os
from typing import Any, Iterable, Optional, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from .program import PathLike

_LOGARITHM, _SHIFT = "log ", 1e-4


def model_inputs(features: ArrayLike, inputs: Sequence[str]) -> NDArray[np.float64]:
    """What a model with these inputs sees of the rows of a tree node's features.

    An input is the name of a feature, or `log NAME` for log(max(feature, 0) + 0.0001).
    """
    rows = np.asarray(features, dtype=float)
    columns = []
    for name in inputs:
        if name.removeprefix(_LOGARITHM) not in _core.feature_names:
            raise _core.InputError(f'inputs: "{name}" is not in muster.feature_names')
        column = rows[..., _core.feature_names.index(name.removeprefix(_LOGARITHM))]
        columns.append(np.log(np.maximum(column, 0) + _SHIFT) if name.startswith(_LOGARITHM) else column)
    return np.stack(columns, axis=-1)


def _layers(pairs: Iterable[Any]) -> dict[str, Any]:
    return {"layers": [{"weights": np.atleast_2d(np.transpose(weights)).tolist(), "biases": np.ravel(biases).tolist()}
                       for weights, biases in pairs]}


def _trees(estimators: Iterable[Any], scale: float) -> dict[str, Any]:
    def entries(tree: Any) -> list[list[float]]:
        if tree.value[0].size != 1:
            raise _core.InputError("model: a tree must be a regressor with one output")
        return [[scale * value.item()] if below < 0 else [int(feature), float(threshold), int(below), int(above)]
                for value, feature, threshold, below, above
                in zip(tree.value, tree.feature, tree.threshold, tree.children_left, tree.children_right)]

    return {"trees": [entries(estimator.tree_) for estimator in estimators]}


def _parts_of(model: Any) -> dict[str, Any]:
    kind = type(model).__name__
    if isinstance(model, (list, tuple)):
        return _layers(model)
    if hasattr(model, "coefs_") and model.activation == "relu":
        return _layers(zip(model.coefs_, model.intercepts_))
    if hasattr(model, "coef_"):
        return _layers([(np.transpose(model.coef_), model.intercept_)])
    if hasattr(model, "tree_"):
        return _trees([model], 1)
    if hasattr(model, "estimators_") and kind in ("RandomForestRegressor", "ExtraTreesRegressor"):
        return _trees(model.estimators_, 1 / len(model.estimators_))
    if hasattr(model, "estimators_") and kind == "GradientBoostingRegressor" and model.init in (None, "zero"):
        return _trees(model.estimators_.ravel(), model.learning_rate)
    raise _core.InputError(f"model: this {kind} is not fitted, or not of a kind that help(muster.write_model) lists")


def write_model(
    path: PathLike,
    model: Any,
    inputs: Sequence[str] = _core.feature_names,
    *,
    kinds: Optional[Iterable[str]] = None,
    relaxations: Optional[Iterable[str]] = None,
) -> None:
    """Stores a model that scores candidates, for branching="learned:model=PATH". That rule runs without Python.

    `model` is a fitted linear model, regression tree, random forest, GradientBoostingRegressor or network of ReLUs of
    scikit-learn. Or it is a network's layers, as pairs of weights (inputs by outputs) and biases. It was fitted to
    model_inputs(features, inputs).
    Given `kinds` and `relaxations`, it chooses only among those, and leaves other tree nodes to the default rule.
    """
    if getattr(model, "n_features_in_", len(inputs)) != len(inputs):
        raise _core.InputError(f"inputs: there are {len(inputs)}, but the model was fitted to {model.n_features_in_}")
    fields = {"format": "muster-rule/1", "inputs": list(inputs), "kinds": list(kinds or ()),
              "relaxations": list(relaxations or ()), **_parts_of(model)}
    lines = ",\n".join(f' "{name}": {json.dumps(value)}' for name, value in fields.items())
    _core.write_model(os.fspath(path), "{\n" + lines + "\n}\n")
