"""The proof DAG, from which `solve` and `explain` write the derivations of a MIP certificate.

Each derived inequality points to its premises, and only those that are reachable from the final
bound are written. So what a search proves and then does not need costs the checker nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import Any, Literal, Self, TypeVar

from certificates.integer.claims import Derivation, RowSide, Step
from certificates.integer.constraints import AT_LEAST, AT_MOST, Number
from certificates.integer.kernel import Assume, Combine, CutOff, Reason, Split

Rule = Literal["assume", "combine", "round", "split", "cutoff"] | RowSide


@dataclass(slots=True, eq=False, repr=False)
class Inequality:
    """terms·x ≥ rhs (sense +1) or ≤ rhs (−1), with the rule and the premises that prove it.

    A combination is Σ multipliers[k]·premises[k] / denominator, completed from `bounds` and from
    the bounds that hold at the root. The premises of a split are an inequality, the assumption of
    its case, another inequality, and that one's assumption.
    """

    #: The coefficients, by the columns' numbers or by their names.
    terms: Mapping[Any, Any]
    sense: int
    rhs: Number
    rule: Rule
    premises: Sequence[Inequality] = ()
    multipliers: Sequence[Number] = ()
    denominator: int = 1
    bounds: Sequence[Inequality] = ()
    #: Whether the left side is the model's objective c·x. `terms` may then be left empty.
    is_objective: bool = False
    #: Bit k is set if it rests on the branching at depth k of the tree.
    depths: int = 0
    #: Its place in the certificate, once it is written. Its premises are then let go.
    written: object = None

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        """The default pickle names every field of every line."""
        return type(self), _FIELDS(self)

    @property
    def is_absurd(self) -> bool:
        """Whether it is a contradiction, such as 0 ≥ 1."""
        return not self.terms and not self.is_objective and self.sense * self.rhs > 0

    @classmethod
    def disjunction(cls, terms: Mapping[Any, Any], below: Number) -> tuple[Self, Self]:
        """The two cases of a split: the assumptions terms·x ≤ below and terms·x ≥ below + 1."""
        return cls(terms, AT_MOST, below, "assume"), cls(terms, AT_LEAST, below + 1, "assume")


_FIELDS = attrgetter(*(field.name for field in fields(Inequality)))
_Line = TypeVar("_Line", bound=Inequality)


def split(first: _Line, second: _Line, cases: Sequence[Inequality]) -> _Line:
    """Discharge a disjunction: the weaker of what its two cases prove holds without them.

    The two have the same left side, unless one is a contradiction.
    """
    if first.is_absurd or second.is_absurd:
        weaker = second if first.is_absurd else first
    else:
        weaker = first if first.sense * first.rhs <= first.sense * second.rhs else second
    premises = (first, cases[0], second, cases[1])
    joined = type(weaker)(weaker.terms, weaker.sense, weaker.rhs, "split", premises)
    joined.is_objective = weaker.is_objective
    return joined


def restated(line: Inequality) -> Inequality:
    """The same inequality, as a line of its own."""
    copy = Inequality(line.terms, line.sense, line.rhs, "combine", [line], [1])
    copy.is_objective = line.is_objective
    return copy


def either(contradiction: Inequality, cases: Sequence[Inequality]) -> Inequality:
    """The first case of a disjunction is contradictory, so the second holds."""
    return split(contradiction, restated(cases[1]), cases)


def reachable(conclusions: Iterable[Inequality]) -> Iterator[Inequality]:
    """The conclusions and all that they rest on, premises first, but for what is written."""
    done: set[Inequality] = set()
    stack: list[tuple[Inequality | None, Iterator[Inequality]]] = [(None, iter(conclusions))]
    while stack:
        line, needs = stack[-1]
        for need in needs:
            if need.written is None and need not in done:
                stack.append((need, iter([*need.premises, *need.bounds])))
                break
        else:
            stack.pop()
            if line is not None:
                yield line
                if line.written is None:  # One that was written just now must be free to go.
                    done.add(line)


def derivations(lines: Iterable[Inequality], names: Sequence[str] | None) -> list[Derivation]:
    """A certificate's derivations, from lines in topological order. `names` names their columns."""
    numbers = {line: k for k, line in enumerate(lines)}
    return [derivation(line, numbers.__getitem__, names) for line in numbers]


def derivation(
    line: Inequality, number: Callable[[Inequality], int], names: Sequence[str] | None
) -> Derivation:
    """One line as a derivation, given the numbers of the earlier ones."""
    rule = line.rule
    if isinstance(rule, RowSide):
        return rule
    reason: Reason
    if rule == "assume":
        reason = Assume()
    elif rule == "split":
        reason = Split(*map(number, line.premises))
    elif rule == "cutoff":
        reason = CutOff()
    else:
        premises, bounds = list(map(number, line.premises)), list(map(number, line.bounds))
        reason = Combine(premises, line.multipliers, line.denominator, bounds, rule == "round")
    terms = line.terms if names is None else {names[j]: a for j, a in line.terms.items()}
    return Step(None if line.is_objective else terms, line.sense, line.rhs, reason)
