"""Measurements of exactlp. Run each from the repository's root: `python -m benchmarks.NAME`."""
