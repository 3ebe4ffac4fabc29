"""An independent checker for proofs about linear programs. It needs only the standard library."""

from .certificate_file import dumps, from_json, to_json
from .checker import check
from .claims import (
    BoundCertificate,
    Certificate,
    CrossedCertificate,
    FarkasCertificate,
    FeasibleCertificate,
    OptimalCertificate,
    UnboundedCertificate,
)
from .errors import InputError, InputWarning
from .problem import Column, Problem, Row
from .vector import Vector
from .verdict import Verdict

__all__ = [
    "BoundCertificate",
    "Certificate",
    "Column",
    "CrossedCertificate",
    "FarkasCertificate",
    "FeasibleCertificate",
    "InputError",
    "InputWarning",
    "OptimalCertificate",
    "Problem",
    "Row",
    "UnboundedCertificate",
    "Vector",
    "Verdict",
    "check",
    "dumps",
    "from_json",
    "to_json",
]
