"""An open airline recovery solver. docs/python.md is the manual. Modules whose names start with _ are internal."""

from typing import TYPE_CHECKING

from irops import _core, branch_and_price
from irops._core import InputError, PinConflict
from irops._environment import BranchingEnvironment
from irops._folders import Disruption, Network, Plan, ReadOptions
from irops._models import LearnProgress, Model, learn
from irops._nodes import Graph, Node
from irops._roadef import export_roadef, import_roadef
from irops._solving import Interrupted, Progress, Verdict, check, explain, report, solve, solve_aircraft

if TYPE_CHECKING:
    from irops._tree import OptimalTreeClassifier as OptimalTreeClassifier

__version__ = _core.version
__all__ = [
    "BranchingEnvironment",
    "Disruption",
    "Graph",
    "InputError",
    "Interrupted",
    "LearnProgress",
    "Model",
    "Network",
    "Node",
    "PinConflict",
    "Plan",
    "Progress",
    "ReadOptions",
    "Verdict",
    "branch_and_price",
    "check",
    "explain",
    "export_roadef",
    "import_roadef",
    "learn",
    "report",
    "solve",
    "solve_aircraft",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> type:
        """The classifier alone needs scikit-learn, which is optional and slow to import."""
        if name != "OptimalTreeClassifier":
            raise AttributeError(f"module 'irops' has no attribute {name!r}")
        from irops._tree import OptimalTreeClassifier

        return OptimalTreeClassifier
