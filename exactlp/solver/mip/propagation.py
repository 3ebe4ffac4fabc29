"""Domain propagation: tighten bounds by the activities of single inequalities.

If a·x ≤ b, and the least value of a·x within the bounds leaves a slack s, then no x_j can be
further than s / |a_j| from the bound at which it is least. For an integer column that distance is
rounded down, and only this rounding tells the linear program anything new. A negative slack is a
contradiction. Slacks are kept up to date as bounds change, so most inequalities are never read.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter

from certificates.integer.constraints import AT_LEAST, AT_MOST, Number, plain
from certificates.rationals import Rational

from .domain import SENSES, Bound, Closed, shortened
from .program import Program
from .proof_dag import Inequality, Rule

#: Bounds can creep towards each other for ever, so one call reads an inequality this often at most.
_VISITS = 6
#: A bound beyond this is no use to anybody.
_LARGEST = 2**40
#: Stands for an infinite range, where it only decides what is worth reading.
_UNLIMITED = 2**512
#: Many bounds from one long inequality are derived through so many parts of it at a time.
_PARTS = 8

#: A bound as its column, sense and value, and the rule that derives it.
_Implied = tuple[int, int, Number, Rule]


class Propagator:
    """Propagates some inequalities. Without `continuous`, it only tightens integer columns.

    While it is in use, every change of the program's bounds must go through it.
    """

    def __init__(self, program: Program, lines: Iterable[Inequality], *, continuous: bool) -> None:
        self._program, self._continuous = program, continuous
        self.lines: list[Inequality] = []
        #: By inequality, as a·x ≤ b: the slack that finite bounds leave, and how many are infinite.
        self._slack: list[Number] = []
        self._missing: list[int] = []
        #: A slack of this much implies nothing.
        self._reach: list[Number] = []
        #: Its terms as (|a|·range, column, a), the widest first. They are sorted when first read.
        self._entries: list[list[tuple[Number, int, int]] | None] = []
        #: For each bound of a column, the inequalities whose slack it decides, with their a.
        self._watchers: dict[int, defaultdict[int, dict[int, int]]] = {
            sense: defaultdict(dict) for sense in SENSES
        }
        self._root = program.snapshot()
        self._queue: dict[int, None] = {}
        #: A measure of the time that was spent: the slacks updated and the terms read.
        self.work = 0
        for line in lines:
            self.watch(line)

    def watch(self, line: Inequality, place: int | None = None) -> int:
        """Add an inequality that holds at the root, perhaps in another's place; return that."""
        program, sign, root = self._program, -line.sense, self._root
        if place is None:
            place = len(self.lines)
            for items in (self.lines, self._slack, self._missing, self._reach, self._entries):
                items.append(None)  # type: ignore[arg-type]
        else:
            for j, a in (old := self.lines[place]).terms.items():
                del self._watchers[-old.sense if a > 0 else old.sense][j][place]
        slack, missing, reach = sign * line.rhs, 0, 0
        for j, coefficient in line.terms.items():
            a = sign * coefficient
            sense = AT_LEAST if a > 0 else AT_MOST
            self._watchers[sense][j][place] = a
            if bound := program.bounds[sense][j]:
                slack -= a * bound
            elif bound is None:
                missing += 1
            if self._continuous or program.integer[j]:
                low, up = root.lower[j], root.upper[j]
                span = _UNLIMITED if low is None or up is None else sense * a * (up - low)
                reach = span if span > reach else reach
        self.lines[place], self._entries[place] = line, None
        self._slack[place], self._missing[place], self._reach[place] = slack, missing, reach
        return place

    def wake(self, place: int) -> None:
        """Have the next `propagate` read an inequality."""
        self._queue[place] = None

    def tighten(self, bound: Bound) -> None:
        """Tighten a bound locally."""
        variable, proof = bound
        old = self._program.bounds[proof.sense][variable]
        self._program.tighten(bound)
        self._move(variable, proof.sense, old, proof.rhs)

    def backtrack(self, length: int) -> None:
        """Take back local bounds until so many are left."""
        program, slack = self._program, self._slack
        while len(program.trail) > length:
            variable, sense, old, _ = program.trail[-1]
            watchers = self._watchers[sense].get(variable, {})
            change = (program.bounds[sense][variable] or 0) - (old or 0)
            for k, a in watchers.items():
                slack[k] += a * change
            for k in watchers if old is None else ():
                self._missing[k] += 1
            program.undo()
        self._queue.clear()

    def propagate(self, found: list[Bound], most: int = _UNLIMITED) -> Inequality | None:
        """Tighten what the latest bounds imply and add it to `found`, or find a contradiction."""
        for k in self._pending():
            if self._slack[k] < 0 and not self._missing[k]:
                return self._contradiction(k)
            if implied := self._implied(k):
                for bound in self._prove(self.lines[k], implied):
                    self.tighten(bound)
                    found.append(bound)
                if len(found) > most:
                    break
        return None

    def restrict(self, bounds: Iterable[Bound] | None = None) -> int:
        """At the root, tighten some bounds and all that they imply, or else all that is implied.

        Returns the number of new bounds. Raises `Closed`.
        """
        if bounds is None:
            self._queue = {k: None for k, s in enumerate(self._slack) if s < self._reach[k]}
            self._queue |= {k: None for k, n in enumerate(self._missing) if n == 1}
        count = sum(map(self._restrict, bounds or ()))
        for k in self._pending():
            if self._slack[k] < 0 and not self._missing[k]:
                raise Closed(self._contradiction(k))
            if implied := self._implied(k):
                count += sum(map(self._restrict, list(self._prove_many(self.lines[k], implied))))
        return count

    def _restrict(self, bound: Bound) -> bool:
        variable, proof = bound
        old = self._program.bounds[proof.sense][variable]
        if is_new := self._program.restrict(bound):
            self._move(variable, proof.sense, old, proof.rhs)
        return is_new

    def _move(self, variable: int, sense: int, old: Number | None, new: Number) -> None:
        if (watchers := self._watchers[sense].get(variable)) is None:
            return
        slack, reach, queue, change = self._slack, self._reach, self._queue, new - (old or 0)
        self.work += len(watchers)
        for k, a in watchers.items():
            slack[k] = left = slack[k] - a * change
            if left < reach[k]:
                queue[k] = None
        for k in watchers if old is None else ():
            self._missing[k] -= 1
            queue[k] = None

    def _pending(self) -> Iterator[int]:
        visits: dict[int, int] = {}
        while self._queue:
            queue, self._queue = self._queue, {}
            for k in queue:
                visits[k] = count = visits.get(k, 0) + 1
                if count <= _VISITS and self._missing[k] <= 1:
                    yield k

    def _contradiction(self, k: int) -> Inequality:
        line = self.lines[k]
        reason = [line], [line.sense], 1, self._program.bounds_used(line.terms, -line.sense)
        return Inequality({}, AT_LEAST, plain(-self._slack[k]), "combine", *reason)

    def _implied(self, k: int) -> list[_Implied]:
        """The bounds that an inequality implies."""
        program, slack, missing = self._program, self._slack[k], self._missing[k]
        lower, upper, integer = program.lower, program.upper, program.integer
        implied: list[_Implied] = []
        for span, j, a in self._entries[k] or self._sort(k):
            if span <= slack and (span < _UNLIMITED or not missing):
                break
            self.work += 1
            start, old = (lower[j], upper[j]) if a > 0 else (upper[j], lower[j])
            if start is None:
                start = 0
            elif missing or (old is not None and a * (old - start) <= slack):
                continue
            sense = AT_MOST if a > 0 else AT_LEAST
            if integer[j]:
                value: Number = start - sense * int(slack // abs(a))
                is_useful = old is None or sense * (value - old) > 0
            else:
                value = shortened(start + Rational(slack) / a, sense) if slack else start
                is_useful = old is None or 20 * sense * (value - old) > sense * (start - old)
            if is_useful and -_LARGEST < value < _LARGEST:
                implied.append(
                    (j, sense, value, "round" if integer[j] and slack % a else "combine")
                )
        return implied

    def _sort(self, k: int) -> list[tuple[Number, int, int]]:
        line, lower, upper = self.lines[k], self._root.lower, self._root.upper
        entries = []
        for j, a in line.terms.items():
            if self._continuous or self._program.integer[j]:
                low, up = lower[j], upper[j]
                span = _UNLIMITED if low is None or up is None else abs(a) * (up - low)
                entries.append((span, j, -line.sense * a))
        entries.sort(key=itemgetter(0), reverse=True)
        self._entries[k] = entries
        return entries

    def _prove(self, line: Inequality, implied: Sequence[_Implied]) -> list[Bound]:
        used, premises = self._program.bounds_used(line.terms, -line.sense), [line]
        self.work += len(line.terms) // 2 + 20 * len(implied)
        bounds = []
        for j, sense, value, rule in implied:
            sign, size = [sense * line.sense], abs(line.terms[j])
            bounds.append(
                Bound(j, Inequality({j: 1}, sense, value, rule, premises, sign, size, used))
            )
        return bounds

    def _prove_many(self, line: Inequality, implied: Sequence[_Implied]) -> Iterator[Bound]:
        """The checker reads the whole premise of each bound, so shorten a long one first."""
        if len(implied) <= _PARTS or len(line.terms) <= 2 * _PARTS:
            yield from self._prove(line, implied)
            return
        size = max(_PARTS, -(-len(implied) // _PARTS))
        for first in range(0, len(implied), size):
            part = implied[first : first + size]
            terms = {j: line.terms[j] for j, *_ in part}
            yield from self._prove_many(self._program.derive(terms, line.sense, [(line, 1)]), part)
