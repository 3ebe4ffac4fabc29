"""Exact rational linear programming, where every answer comes with a proof."""
