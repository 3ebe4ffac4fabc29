"""Worked solutions, grading and exercises."""
