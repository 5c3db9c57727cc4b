from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.sparse import coo_matrix, vstack

import muster
from test_package import most_infeasible, tree

SMALL = Path(__file__).resolve().parents[1] / "data/small/small003.json"
MIP = "/usr/share/coin/Data/Sample/p0201.mps"

every_relaxation = pytest.mark.parametrize("instance, options", [
    ("p01", {"relaxation": "tours"}), ("p01", {"relaxation": "handovers"}), ("p06", {"vehicles": "whole"}),
    ("p01", {"sharing": "all"}), (SMALL, {"method": "dpm"}), (MIP, {})])


def by_name(features, names):
    assert features.shape[1] == len(names) and np.isfinite(features).all()
    table = muster.Record(zip(names, features.T))
    table.least = np.where(table.has_lower, table.lower, -np.inf)
    table.most = np.where(table.has_upper, table.upper, np.inf)
    return table


def first_nodes(instance, options):
    nodes = []

    def rule(node):
        nodes.append((node.graph, node.candidates, node.bound, node.relaxation))
        return most_infeasible(node)

    muster.solve(instance, branching=rule, node_limit=6, threads=1, **options)
    assert nodes
    return nodes


@every_relaxation
def test_another_solver_finds_the_bound_in_the_graph(instance, options):
    for graph, _, bound, relaxation in first_nodes(instance, options):
        rows = by_name(graph.row_features, muster.row_feature_names)
        columns = by_name(graph.column_features, muster.column_feature_names)
        matrix = coo_matrix((graph.edge_values, graph.edge_index), (len(rows.dual), len(columns.cost))).tocsr()
        above, below = rows.has_lower == 1, rows.has_upper == 1
        least = linprog(columns.cost, vstack([-matrix[above], matrix[below]]),
                        np.r_[-rows.lower[above], rows.upper[below]], bounds=np.c_[columns.least, columns.most]).fun
        assert matrix @ columns.value == pytest.approx(rows.activity, abs=1e-6)
        assert columns.cost - matrix.T @ rows.dual == pytest.approx(columns.reduced_cost, abs=1e-6)
        assert (rows.least - 1e-5 <= rows.activity).all() and (rows.activity <= rows.most + 1e-5).all()
        assert rows.is_tight[np.abs(rows.dual) > 1e-3].all()
        # Pricing may stop while the LP is a little above the bound that it has proved.
        slack = 1e-2 if relaxation == "tours" else 1e-6
        assert bound == pytest.approx(least, rel=slack) == columns.cost @ columns.value


@every_relaxation
def test_a_candidate_has_the_columns_that_the_solution_uses_for_it(instance, options):
    for graph, candidates, _, relaxation in first_nodes(instance, options):
        values = graph.column_features[:, muster.column_feature_names.index("value")]
        assert len(graph.candidate_columns) == len(candidates)
        for candidate, columns in zip(candidates, graph.candidate_columns):
            assert (np.diff(columns) > 0).all() and 0 < len(columns) < len(values) and values[columns].max() > 0
            if instance == MIP:
                assert values[columns] == pytest.approx([candidate.value])


@every_relaxation
def test_reading_the_graph_changes_nothing(tmp_path, instance, options):
    def probing(node):
        node.probe(0)
        return most_infeasible(node)

    def reading(node):
        assert len(node.graph.edge_values) > 0
        return probing(node)

    assert tree(tmp_path, instance, branching=reading, node_limit=15, threads=2, **options) == \
        tree(tmp_path, instance, branching=probing, node_limit=15, threads=1, **options)
