"""Certifying other solvers' answers."""

from .answer import Answer, Precision
from .entry import certify
from .files import read_answer
from .judgement import Fault, Judgement
from .solvers import SOLVERS, adapt
from .tolerance import Violation

__all__ = [
    "SOLVERS",
    "Answer",
    "Fault",
    "Judgement",
    "Precision",
    "Violation",
    "adapt",
    "certify",
    "read_answer",
]
