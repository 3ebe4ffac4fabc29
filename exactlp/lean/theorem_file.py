"""A certificate as one Lean file: the library, the data, and then the theorems."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import cast

from certificates.claims import Certificate
from certificates.problem import Problem
from certificates.rationals import ZERO

from . import package, written
from .data import Value, bounded, problem_fields
from .goals import CHECKS, Claim, Goal, Part, parts_of
from .terms import DEF, bare, comment, list_definition, term, wrapped

#: Roughly the most entries of lists, and so commas, that the kernel takes in a few minutes.
KERNEL_REACH = 50_000

_STATEMENTS: dict[Claim, str] = {
    "feasible": "∃ x : Nat → K, problem.Feasible x",
    "attained": "problem.Attains K {}",
    "counterexample": "¬ problem.Bound K {}",
    "bound": "problem.Bound K {}",
    "optimal": "problem.Optimal K {}",
    "strict": "problem.StrictlyOptimal K {}",
    "infeasible": "problem.Infeasible K",
    "unbounded": "problem.Unbounded K",
}
_TYPES = {
    "primal": "Point",
    "dual": "Duals",
    "farkas": "Duals",
    "ray": "Terms",
    "place": "Nat",
    "best": "Option Rat",
}

_HEAD = """\
/-
Written by exactlp, for Lean {version}. To check it, run `lean` on this file. It needs no package.

The theorems are at the end. They hold in any ordered field `K`, such as the real numbers. The
definitions that they use come first. All between is proof, which Lean's kernel checks.
-/
set_option autoImplicit false
"""
_OPTIONS = """\
open ExactLP
set_option maxRecDepth 100000000
set_option maxHeartbeats 0
set_option linter.unusedVariables false
variable {K : Type} [OrderedField K]

/-- The term `a * x j`, or the entry `a` at the position `j`. -/
def term (j : Nat) (a : Int) : Nat × Int := (j, a)
"""


def lean_text(problem: Problem, certificate: Certificate) -> str:
    """The text of the file. Lean accepts it only if the certificate is valid for the problem."""
    return file_of(parts_of(problem, certificate))


def file_of(parts: Sequence[Part]) -> str:
    """A file with one namespace for each part."""
    modules = [_module(goal) for part in parts for goal in part.goals]
    modules += ["Written"] * any(written.is_small(part.problem) for part in parts)
    blocks = [_HEAD.format(version=package.VERSION), package.inlined(modules), _OPTIONS]
    for number, part in enumerate(parts, start=1):
        space = "Model" if len(parts) == 1 else f"Model{number}"
        blocks += [f"namespace {space}", *(f"\n{text}" for text in _part(part)), f"\nend {space}\n"]
    return "\n".join(blocks)


def _module(goal: Goal) -> str:
    if "steps" in goal.evidence:
        return "Derivations"
    if "ray" in goal.evidence:
        return "Ray"
    return "Point" if goal.evidence.keys() == {"primal"} else "Duality"


def _part(part: Part) -> Iterator[str]:
    """Definitions and theorems. For a small problem, those about the data are only a step."""
    yield from _problem(part.problem)
    for goal in part.goals:
        for name, value in goal.evidence.items():
            if name == "steps":
                yield list_definition(name, "Step", cast("list[Value]", value))
            else:
                yield f"{DEF} {name} : {_TYPES[name]} :=\n{wrapped(bare(value))}"
    theorems: list[tuple[str, str]] = []
    for goal in part.goals:
        claim, accepts = CHECKS[goal.check], f"{goal.check}_accepts"
        number = [] if goal.value is None else [term(goal.value)]
        call = " ".join([goal.check, "problem", *goal.evidence, *number])
        yield f"theorem {accepts} : {call} := by decide +kernel"
        proof = f"{goal.check}_sound (K := K) {accepts}"
        if written.is_small(part.problem):
            writer = written.Writer(part.problem)
            theorems += writer.theorems(claim, goal.value or ZERO, f"({proof})")
        else:
            theorems.append((claim, f" : {_STATEMENTS[claim].format(*number)} :=\n  {proof}"))
    if part.remarks:
        yield "\n".join(map(comment, part.remarks))
    yield from (f"theorem {name}{text}" for name, text in theorems)
    yield "\n".join(f"#print axioms {name}" for name, _ in theorems)


def _problem(problem: Problem) -> Iterator[str]:
    fields = problem_fields(problem)
    columns = (f"x {j} is {column.name}" for j, column in enumerate(problem.columns))
    yield "\n".join(map(comment, [f"The problem {problem.name}".strip(), *columns]))
    labels = {
        "rows": [row.name for row in problem.rows],
        "bounds": [column.name for _, column in bounded(problem)],
    }
    for name, names in labels.items():
        yield list_definition(name, "Row", cast("list[Value]", fields[name]), names)
    lines = [wrapped(f"{k} := {k if k in labels else bare(v)}") for k, v in fields.items()]
    yield "\n".join([f"{DEF} problem : Problem where", *lines])
