"""From a problem to a checked result."""

from .entry import solve

__all__ = ["solve"]
