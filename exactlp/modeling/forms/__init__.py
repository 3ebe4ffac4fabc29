"""The forms that courses use, each with its reasons and the way back.

    canonical   maximise c·x subject to Ax ≤ b, x ≥ 0     (or minimise subject to Ax ≥ b)
    standard    minimise c·x subject to Ax = b, x ≥ 0     (or maximise)
    slack       the canonical form with a slack in each row, so that the slacks are a basis
    dual        by the usual table

Each column of the first three stands for plus or minus one column of the original, after a shift,
and each row for plus or minus one row. So points, rays, duals and Farkas vectors go back linearly,
and a certificate for the form becomes a certificate for the original.
"""

from .dual import DualForm, dual_form
from .maps import Form, Reason
from .names import fresh, natural_order, next_numbers
from .rewriting import Sense, SlackNames, canonical_form, slack_form, standard_form

__all__ = [
    "DualForm",
    "Form",
    "Reason",
    "Sense",
    "SlackNames",
    "canonical_form",
    "dual_form",
    "fresh",
    "natural_order",
    "next_numbers",
    "slack_form",
    "standard_form",
]
