"""Building problems in Python, and writing them out. Nothing here solves."""
