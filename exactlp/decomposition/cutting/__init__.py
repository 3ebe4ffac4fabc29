"""Cutting stock. Its public names are those of `exactlp.decomposition`."""
