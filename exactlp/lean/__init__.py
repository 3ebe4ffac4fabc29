"""Certificates in Lean: as a theorem for its kernel, and as input to the verified checker.

`library/` is the Lean package. `goals` turns a certificate into calls of its checking functions.
`theorem_file` writes those as a theorem, and `checker` sends them to the compiled program.
"""
