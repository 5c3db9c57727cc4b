"""Muster routes and schedules convoys, and the vehicles that carry them, at least cost.

>>> import muster
>>> muster.solve(muster.read("p01")).status
'optimal'
"""

from . import fields
from ._core import InputError, InternalError, OutputError, column_feature_names, feature_names, row_feature_names
from ._core import version as __version__
from .benchmark import bench, read_campaign, report_campaign
from .entrants import Entrant
from .environment import BranchingEnv, Step, StepInfo
from .files import Instance, Mip, Plan, build, check, compare, export, generate, read, read_plan, report, summary
from .models import model_inputs, write_model
from .plugins import (
    Candidate, Graph, Heuristic, HeuristicWithFeedback, NodeSelection, Rule, RuleWithState, TreeNode, WaitingNode)
from .records import Record
from .solving import solve

__all__ = [
    "BranchingEnv", "Candidate", "Entrant", "Graph", "Heuristic", "HeuristicWithFeedback", "InputError", "Instance",
    "InternalError", "Mip", "NodeSelection", "OutputError", "Plan", "Record", "Rule", "RuleWithState", "Step",
    "StepInfo", "TreeNode", "WaitingNode", "__version__", "bench", "build", "check", "column_feature_names", "compare",
    "export", "feature_names", "fields", "generate", "model_inputs", "read", "read_campaign", "read_plan", "report",
    "report_campaign", "row_feature_names", "solve", "summary", "write_model",
]
