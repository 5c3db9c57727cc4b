import numpy as np
import pytest
from sklearn.ensemble import GradientBoostingRegressor, RandomForestRegressor
from sklearn.linear_model import Ridge
from sklearn.neighbors import KNeighborsRegressor
from sklearn.neural_network import MLPRegressor
from sklearn.tree import DecisionTreeRegressor

import muster
from test_package import tree

INPUTS = ["violation", "log pseudocost_score", "is_time_window", "log stake"]


@pytest.fixture(scope="module")
def samples():
    inputs = np.random.default_rng(0).uniform([0, -9, 0, -5], [0.5, 0, 1, 0], (400, 4))
    return inputs, inputs @ [3, 0.3, 2, 0.2] + np.sin(inputs[:, 3])


@pytest.mark.filterwarnings("ignore:Stochastic Optimizer")
@pytest.mark.parametrize("model", [
    Ridge(), DecisionTreeRegressor(random_state=0), RandomForestRegressor(4, random_state=0),
    GradientBoostingRegressor(n_estimators=20, random_state=0), MLPRegressor((6, 5), max_iter=60, random_state=0)])
def test_a_model_chooses_in_cpp_as_it_does_in_python(tmp_path, samples, model):
    muster.write_model(tmp_path / "model.json", model.fit(*samples), INPUTS)

    def rule(node):
        return np.argmax([model.predict([row])[0] for row in muster.model_inputs(node.features, INPUTS)])

    assert tree(tmp_path, "p01", branching=f"learned:model={tmp_path}/model.json", node_limit=24, threads=2) == \
        tree(tmp_path, "p01", branching=rule, node_limit=24)


def test_the_features_state_the_default_rule(tmp_path):
    def rule(node):
        return np.lexsort(-muster.model_inputs(node.features, ["pseudocost_score", "default_tier"]).T)[0]

    assert tree(tmp_path, branching=rule) == tree(tmp_path)


def test_the_shipped_model_needs_fewer_nodes():
    instances = [muster.generate(problem=problem, seed=seed) for problem in (2, 7) for seed in range(401, 407)]
    plans = [[muster.solve(one, branching=rule, threads=1) for rule in ("learned", "time-window")] for one in instances]
    assert all(learned.objective == pytest.approx(default.objective, rel=2e-4) for learned, default in plans)
    assert np.mean([np.log(learned.nodes / default.nodes) for learned, default in plans]) < np.log(0.9)


@pytest.mark.parametrize("limits", [{"kinds": ["integer"]}, {"relaxations": ["dpm"]}])
def test_the_default_rule_chooses_where_a_model_does_not_apply(tmp_path, limits):
    muster.write_model(tmp_path / "model.json", [([[-1]], [0])], ["violation"], **limits)
    assert tree(tmp_path, "p01", branching=f"learned:model={tmp_path}/model.json") == tree(tmp_path, "p01")


def test_a_model_that_cannot_run_is_not_written(tmp_path, samples):
    for model, inputs, cause in [
            (Ridge(), INPUTS, "not fitted"), (KNeighborsRegressor().fit(*samples), INPUTS, "KNeighbors"),
            (DecisionTreeRegressor().fit(*samples), INPUTS + ["gap"], "fitted to 4"),
            ([([[1]], [0])], ["violaton"], 'did you mean "violation"'), ([([[1, 2]], [0, 0])], ["gap"], "1 output")]:
        with pytest.raises(muster.InputError, match=cause):
            muster.write_model(tmp_path / "model.json", model, inputs)
    assert list(tmp_path.iterdir()) == []
