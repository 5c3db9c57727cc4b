"""Muster routes and schedules convoys, and the vehicles that carry them, at least cost.

>>> import muster
>>> muster.solve(muster.read("p01")).status
'optimal'
"""

from ._core import InputError, InternalError, OutputError, column_feature_names, feature_names, row_feature_names
from ._core import version as __version__
from .benchmark import bench
from .files import Instance, Mip, Plan, build, check, generate, read, read_plan, report, summary
from .plugins import Candidate, Heuristic, NodeSelection, Rule, RuleWithState, TreeNode, WaitingNode
from .records import Record
from .solving import solve

__all__ = [
    "Candidate", "Heuristic", "InputError", "Instance", "InternalError", "Mip", "NodeSelection", "OutputError", "Plan",
    "Record", "Rule", "RuleWithState", "TreeNode", "WaitingNode", "__version__", "bench", "build", "check",
    "feature_names", "generate", "read", "read_plan", "report", "solve", "summary",
]
