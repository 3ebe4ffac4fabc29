"""Certificates as VIPR 1.0, in the strict syntax that other checkers read.

VIPR has no objective constant, which is left out here and added again by whoever has the model.
Its reference checker, in some versions, takes `sol` only for a minimum. So a maximum whose proof
cuts off is written as the minimum of the negated objective, and each line on it is turned round.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from tempfile import SpooledTemporaryFile

from certificates import claims
from certificates.errors import InputError
from certificates.integer.claims import Derivation, DerivedCertificate, RowSide, Step
from certificates.integer.constraints import AT_LEAST, AT_MOST, Constraint, Number, Sum, plain
from certificates.integer.kernel import Assume, Combine, CutOff, Reason, Split, references
from certificates.integer.numerals import show
from certificates.integer.verification import sides_of
from certificates.integer.vipr_reader import SENSES
from certificates.lp_checks import bound, multipliers
from certificates.problem import Column, Problem, Row
from certificates.rationals import ZERO, Rational, exact

from .vipr_proof import ViprProof

_LETTERS = {sense: letter for letter, sense in SENSES.items()}
#: More bytes of derivations than this wait in a temporary file until their last uses are known.
_MOST_IN_MEMORY = 1 << 24


def to_vipr(problem: Problem, certificate: claims.Certificate) -> str:
    """The text of a VIPR file. The certificate must be valid for the problem."""
    return "".join(vipr_lines(problem, certificate))


def vipr_lines(problem: Problem, certificate: claims.Certificate) -> Iterator[str]:
    """The same text, one line at a time. The derivations are iterated, and never indexed."""
    steps = _derivations(problem, certificate)
    primal, proved = getattr(certificate, "primal", None), getattr(certificate, "objective", None)
    point = {problem.column_index[name]: exact(x) for name, x in (primal or {}).items() if x}
    dual_bound = None if proved is None else exact(proved) - problem.constant
    proof = ViprProof(problem, certificate.relaxed, None if primal is None else point)
    cuts_off = (isinstance(step, Step) and isinstance(step.reason, CutOff) for step in steps)
    sign = -1 if problem.maximize and any(cuts_off) else 1

    claim = "infeas"
    if certificate.claim != "infeasible":
        lower, upper = [dual_bound, proof.best][:: sign * problem.sense]
        claim = f"range {'-inf' if lower is None else show(sign * lower)}"
        claim += f" {'inf' if upper is None else show(sign * upper)}"
    names = list(problem.column_index)
    terms, denominator = proof.objective
    head = [
        "VER 1.0",
        f"VAR {len(names)}",
        *(names if all(map(_is_word, names)) else [f"x{j}" for j in range(len(names))]),
        f"INT {len(proof.integers)}",
        " ".join(map(str, sorted(proof.integers))),
        f"OBJ {'min' if sign * problem.sense > 0 else 'max'}",
        _left(Sum({j: sign * a for j, a in terms.items()}, denominator)),
        f"CON {len(proof.givens)} {proof.bound_count}",
        *(
            f"{'BC'[k >= proof.bound_count]}{k} {_LETTERS[sense]} {show(rhs)} {_left(left)}"
            for k, (left, sense, rhs) in enumerate(proof.givens)
        ),
        f"RTP {claim}",
        *(["SOL 0"] if primal is None else ["SOL 1", f"best {_vector(point)}"]),
    ]
    yield from (f"{line}\n" for line in head)
    yield from _section_der(proof, proof.lines(steps, dual_bound), sign)


def _derivations(problem: Problem, certificate: claims.Certificate) -> Sequence[Derivation]:
    """The derivations of a certificate. Those of a linear program take one combination."""
    match certificate:
        case DerivedCertificate():
            return certificate.derivations
        case claims.OptimalCertificate() | claims.BoundCertificate():
            rhs = exact(certificate.objective) - problem.constant
            return _from_rows(certificate.dual, Step(None, problem.sense, rhs, Assume()))
        case claims.FarkasCertificate():
            no_costs = [ZERO] * len(problem.columns)
            least = bound(problem, multipliers(problem, certificate.farkas, no_costs), 1)
            return _from_rows(certificate.farkas, Step({}, AT_LEAST, least, Assume()))
        case claims.CrossedCertificate(kind="row", name=name):
            item: Row | Column = problem.rows[problem.row_index[name]]
            sides: list[Derivation] = [RowSide(name, AT_LEAST), RowSide(name, AT_MOST)]
        case claims.CrossedCertificate(name=name):
            item = problem.columns[problem.column_index[name]]
            sides = [
                Step({name: 1}, c.sense, c.side, Combine([], [])) for c in sides_of(item, Sum({}))
            ]
        case claims.FeasibleCertificate():
            return []
        case _ if certificate.family == "nearby":
            raise InputError("VIPR cannot speak of a changed model; use a .json name")
        case _:
            raise InputError(f"VIPR cannot state the claim '{certificate.claim}'; use a .json name")
    overlap = (item.lower or 0) - (item.upper or 0)
    return [*sides, Step({}, AT_LEAST, overlap, Combine([0, 1], [1, -1]))]


def _from_rows(values: claims.Values, goal: Step) -> list[Derivation]:
    weights = {name: exact(y) for name, y in values.items() if y}
    rows = [RowSide(name, goal.sense if y > 0 else -goal.sense) for name, y in weights.items()]
    return [*rows, goal._replace(reason=Combine(range(len(rows)), list(weights.values())))]


def _section_der(
    proof: ViprProof, lines: Iterable[tuple[Constraint, Reason]], sign: int
) -> Iterator[str]:
    """Each line on the objective is multiplied by `sign`, as the objective is."""
    first = len(proof.givens)
    signs, last_use = array("b", [1] * first), array("q", [-1] * first)
    with SpooledTemporaryFile(_MOST_IN_MEMORY, "w+", encoding="ascii") as texts:
        for number, ((left, sense, rhs), reason) in enumerate(lines, start=first):
            on_objective = left == proof.objective
            own = sign if on_objective else 1
            signs.append(own)
            last_use.append(-1)
            for line in references(reason):
                last_use[line] = number
            if sign < 0 and isinstance(reason, Combine):
                pairs = zip(reason.lines, reason.multipliers, strict=True)
                reason = reason._replace(multipliers=[own * signs[k] * y for k, y in pairs])
            terms = "OBJ" if on_objective else _left(left)
            constraint = f"{_LETTERS[own * sense]} {show(own * rhs)} {terms}"
            texts.write(f"D{number} {constraint} {{ {_reason(reason)} }}\n")
        yield f"DER {len(signs) - first}\n"
        texts.seek(0)
        for number, text in enumerate(texts, start=first):
            yield f"{text[:-1]} {last_use[number]}\n"


def _is_word(name: str) -> bool:
    return name.isascii() and name.isprintable() and " " not in name and name[0] != "%"


def _left(left: Sum) -> str:
    terms, denominator = left
    if denominator == 1:
        return _vector(terms)
    return _vector({j: plain(Rational(a, denominator)) for j, a in terms.items()})


def _vector(entries: Mapping[int, Number]) -> str:
    return " ".join([str(len(entries)), *[f"{k} {show(v)}" for k, v in sorted(entries.items())]])


def _reason(reason: Reason) -> str:
    if isinstance(reason, Combine):
        multiples = _vector(dict(zip(reason.lines, reason.multipliers, strict=True)))
        return f"{'rnd' if reason.rounded else 'lin'} {multiples}"
    if isinstance(reason, Split):
        return f"uns {' '.join(map(str, reason))}"
    return "sol" if isinstance(reason, CutOff) else "asm"
