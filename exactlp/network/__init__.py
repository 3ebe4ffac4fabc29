"""Network flows by an exact network simplex method. Every result holds a checked certificate."""

from .commodities import Commodity, multicommodity
from .dimacs import Dimacs, read_dimacs
from .flows import assignment, max_flow, min_cost_flow, pairs, transport
from .graph import Arc, Network
from .paths import shortest_paths
from .results import Cycle, Distances, Flow, MaxFlow, Shortfall, TreePivot

__all__ = [
    "Arc",
    "Commodity",
    "Cycle",
    "Dimacs",
    "Distances",
    "Flow",
    "MaxFlow",
    "Network",
    "Shortfall",
    "TreePivot",
    "assignment",
    "max_flow",
    "min_cost_flow",
    "multicommodity",
    "pairs",
    "read_dimacs",
    "shortest_paths",
    "transport",
]
