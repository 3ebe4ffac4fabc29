"""Probing in presolve: give a binary column each of its values in turn, and propagate.

- A contradiction fixes the column to its other value.
- A bound that both values imply holds anyway.
- A column that both values fix is tied to this one by an equation, which substitution then uses.
- If a value leaves one of the column's rows redundant, its coefficient there can be tightened.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from certificates.integer.constraints import AT_LEAST

from ....core.limits import Limit
from ....core.timing import tally
from ..domain import SENSES, Bound, shortened
from ..implications import Implications, Probe, implied_bound
from ..program import Program
from ..proof_dag import Inequality, either, split

#: The work that probing starts with, and the work that each reduction earns it, up to a total.
_ALLOWANCE, _REWARD, _MOST_WORK = 300_000, 10_000, 30_000_000
#: A coefficient is tightened only if that takes one part in so many off it.
_LEAST_GAIN = 100
#: That is not tried in a row or a column with more entries than this.
_LONGEST = 1000


class Prober:
    """Probes for as long as it pays. Each call starts with the columns that were tried least."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._tries: defaultdict[int, int] = defaultdict(int)
        self._allowance, self._left = _ALLOWANCE, _MOST_WORK

    def probe(self, limit: Limit) -> int:
        """Return the number of reductions. Raises `Closed`."""
        program = self._program
        binaries = list(filter(program.is_binary, program.free_columns()))
        if not binaries or min(self._allowance, self._left) <= 0:
            return 0
        implications, count = Implications(program), 0
        rows_of: defaultdict[int, list[int]] = defaultdict(list)
        for v in range(program.width, program.first_cut):
            for j in program.terms_of(v):
                rows_of[j].append(v)
        equations: dict[int, list[Inequality]] = {}
        for j in sorted(binaries, key=lambda j: (self._tries[j], -len(rows_of[j]))):
            if implications.propagator.work > min(self._allowance + count * _REWARD, self._left):
                break
            if 2 * count > len(binaries) > _LONGEST:
                break  # So much has changed that the rows are due to be simplified.
            limit.check()
            if program.is_binary(j) and j not in equations:
                self._tries[j] += 1
                count += self._probe(j, implications, rows_of[j], equations)
        self._allowance = min(
            _ALLOWANCE, self._allowance + count * _REWARD - implications.propagator.work
        )
        self._left -= implications.propagator.work
        program.insert_rows(list(equations.values()))
        return count

    def _probe(
        self,
        j: int,
        implications: Implications,
        rows: Sequence[int],
        equations: dict[int, list[Inequality]],
    ) -> int:
        program, propagator = self._program, implications.propagator
        probes, count = [], 0
        for sense in SENSES:
            with implications.probing((j, sense), len(rows)) as probe:
                slack = [] if probe.contradiction else list(_slack_rows(program, probe, rows))
            propagator.work += 4 * len(rows)
            if probe.contradiction:
                other = probe.opposite()
                fixing = either(probe.contradiction, (probe.case, other))
                tally("probing")
                return count + propagator.restrict([Bound(j, fixing)])
            for v, line in slack:
                program.set_row(v, [_tightened(program, probe, program.sides(v)[0], line)])
            tally("probed coefficient", len(slack))
            count += len(slack)
            probes.append(probe)
        first, second = probes
        cases, common = (first.case, second.case), []
        for (k, sense), line in first.bounds.items():
            if twin := second.bounds.get((k, sense)):
                common.append(Bound(k, split(line, twin, cases)))
            elif k != j and k not in equations and _are_tied(program, probes, k, sense):
                equations[k] = [implied_bound(program, probes, k, s) for s in SENSES]
                tally("probed equation")
                count += 1
        tally("probing", len(common))
        propagator.restrict(common)
        return count + len({k for k, _ in common if program.is_fixed(k)})


def _are_tied(program: Program, probes: Sequence[Probe], k: int, sense: int) -> bool:
    """Whether one value puts column k on its one bound, and the other on its other."""
    first, second = probes[0].bounds[k, sense], probes[1].bounds.get((k, -sense))
    at_ends = first.rhs == program.bounds[-sense][k]
    return at_ends and second is not None and second.rhs == program.bounds[sense][k]


def _slack_rows(
    program: Program, probe: Probe, rows: Sequence[int]
) -> Iterator[tuple[int, Inequality]]:
    """The one-sided rows that are more than met under the literal, each with the proof of that."""
    [j] = probe.case.terms
    for v in rows if len(probe.bounds) > 1 and len(rows) <= _LONGEST else ():
        if len(sides := program.sides(v)) == 1 and len(terms := sides[0].terms) <= _LONGEST:
            sense, worst = sides[0].sense, program.extreme(terms, sides[0].sense)
            if worst is not None and sense * (worst - sides[0].rhs) * _LEAST_GAIN > abs(
                terms.get(j, 0)
            ):
                yield v, program.derive(terms, sense, ())


def _tightened(program: Program, probe: Probe, side: Inequality, under: Inequality) -> Inequality:
    """Move the column's coefficient so that the row is as tight as `under` at the literal."""
    [j], sense, cases = probe.case.terms, side.sense, (probe.case, probe.opposite())
    room = shortened(sense * (under.rhs - side.rhs), AT_LEAST)
    change = -sense * probe.case.sense * room
    terms = {**side.terms, j: side.terms.get(j, 0) + change}
    return program.by_cases(terms, sense, cases, ([(under, 1)], [(side, 1), (cases[1], change)]))
