"""`Model`: a problem under construction. A call that is refused leaves it as it was."""

from __future__ import annotations

import sys
from collections.abc import ItemsView, Iterable, Iterator, KeysView, Mapping, ValuesView
from contextlib import contextmanager
from itertools import product
from typing import Any

from certificates.errors import InputError
from certificates.problem import Problem, Row
from certificates.rationals import ZERO, abridge

from ..core.conversion import Floats, require_floats
from ..core.problems import unused_name
from .arrays import read_vector
from .expressions import Constraint, Expression, Scope, Variable, in_scope, linear, merged


class Family:
    """Variables by index. Iterating gives the variables, and `keys` the indices.

    A dict would iterate over its indices, so that `sum(x)` would silently be a constant.
    """

    def __init__(self, members: Mapping[Any, Variable]) -> None:
        self._members = members

    def __getitem__(self, index: object) -> Variable:
        return self._members[index]

    def __contains__(self, index: object) -> bool:
        return index in self._members

    def __iter__(self) -> Iterator[Variable]:
        return iter(self._members.values())

    def __len__(self) -> int:
        return len(self._members)

    def keys(self) -> KeysView[Any]:
        """The indices."""
        return self._members.keys()

    def values(self) -> ValuesView[Variable]:
        """The variables."""
        return self._members.values()

    def items(self) -> ItemsView[Any, Variable]:
        """The pairs of an index and its variable."""
        return self._members.items()

    def __repr__(self) -> str:
        return f"Family({self._members!r})"


class Model:
    """Build an LP or a MIP from variables, constraints and an objective; `solve` takes it as is.

    Constraints and objectives are written with the model's variables, or with SymPy's symbols.

    Args:
        name: The problem's name.
        floats: What a float means: its shortest `"decimal"`, its `"binary"` value, or the
            `"simplest"` fraction that rounds to it.

    Examples:
        >>> model = exactlp.Model()
        >>> model.maximize(x := model.variable("x"))
        >>> capacity = model.add(0.3 * x <= 1)
        >>> exactlp.solve(model).dual[capacity]
        Fraction(10, 3)
    """

    def __init__(self, name: str = "", *, floats: Floats = "decimal") -> None:
        self.name = name
        self._scope = Scope(require_floats(floats))
        self._variables: dict[str, Variable] = {}
        self._symbols: dict[object, Variable] = {}
        self._constraints: dict[str, Constraint] = {}
        #: The body of each row as it was last converted, and the result.
        self._converted: dict[str, tuple[Expression, Row]] = {}
        self._objective = linear(self._scope)
        self._maximize = False

    def variable(
        self,
        name: str,
        *,
        lower: object = 0,
        upper: object = None,
        integer: bool = False,
        binary: bool = False,
    ) -> Variable:
        """Add a variable. It is nonnegative unless `lower` says otherwise; `None` is no bound.

        A binary variable is an integer one within 0 and 1, as well as within the given bounds.
        """
        _require_new("variable", name, self._variables)
        x = Variable(self._scope, name, lower, upper, bool(integer or binary))
        if binary:
            x.lower = 0 if x.lower is None else max(x.lower, 0)
            x.upper = 1 if x.upper is None else min(x.upper, 1)
        self._variables[name] = x
        return x

    def variables(
        self,
        name: str,
        indices: int | Iterable[object],
        *more_indices: int | Iterable[object],
        lower: object = 0,
        upper: object = None,
        integer: bool = False,
        binary: bool = False,
    ) -> Family:
        """Add a variable for each index, or for each tuple of indices: `x[0, "a"]` is `x(0,a)`.

        A number n stands for `range(n)`. A bound is one number, a mapping by index, or a list.
        """
        axes = [_axis(axis) for axis in (indices, *more_indices)]
        keys: list[object] = list(product(*axes)) if more_indices else axes[0]
        entries = zip(keys, _bounds(lower, name, keys), _bounds(upper, name, keys), strict=True)
        members = {}
        with self._all_or_nothing():
            for key, low, high in entries:
                members[key] = self.variable(
                    _indexed(name, key), lower=low, upper=high, integer=integer, binary=binary
                )
        return Family(members)

    def sum(self, terms: Iterable[object]) -> Expression:
        """Like Python's `sum`, but an expression even if there are no terms."""
        parts = list(terms.values() if isinstance(terms, Mapping) else terms)
        with self._all_or_nothing():
            return sum(map(self._expression, parts), linear(self._scope))

    def minimize(self, objective: object) -> None:
        """Set the objective, in place of any earlier one."""
        self._objective, self._maximize = self._expression(objective), False

    def maximize(self, objective: object) -> None:
        """Set the objective, in place of any earlier one."""
        self._objective, self._maximize = self._expression(objective), True

    def add(self, constraint: object, name: str | None = None) -> Constraint:
        """Add a row, and return it as a key for `result.dual`. Unnamed ones are `r1`, `r2`, …"""
        if name is None:
            name = unused_name(f"r{len(self._constraints) + 1}", self._constraints)
        _require_new("constraint", name, self._constraints)
        row = self._from_sympy(constraint) if _is_sympy(constraint) else constraint
        if not isinstance(row, Constraint):
            raise _not_a_constraint(row)
        in_scope(self._scope, row.body)
        if row.name is not None:
            raise InputError(f"{abridge(repr(row))} is in the model already, as {row.name}")
        row.name = name
        self._constraints[name] = row
        return row

    def add_all(self, constraints: Any, name: str | None = None) -> dict[Any, Constraint]:
        """Add a family of rows, keyed and named by a mapping's keys, or else by position.

        SymPy's `And`, and its relations between matrices, give a row for each part.
        """
        if not isinstance(constraints, Mapping):
            constraints = dict(enumerate(_flatten(constraints)))
        with self._all_or_nothing():
            return {
                key: self.add(row, None if name is None else _indexed(name, key))
                for key, row in constraints.items()
            }

    def to_problem(self) -> Problem:
        """Return the model as it stands, as an immutable `Problem`."""
        costs, variables = merged(self._objective), self._variables.values()
        columns = [x._column(costs.get(x, ZERO)) for x in variables]
        position = {x: j for j, x in enumerate(variables)}
        for name, constraint in self._constraints.items():
            if name not in self._converted or self._converted[name][0] is not constraint.body:
                terms = sorted([(position[x], a) for x, a in merged(constraint.body).items()])
                self._converted[name] = constraint.body, Row.of(name, dict(terms))
        rows = [
            self._converted[name][1]._replace(lower=constraint.lower, upper=constraint.upper)
            for name, constraint in self._constraints.items()
        ]
        constant = self._objective.constant
        return Problem(columns, rows, maximize=self._maximize, constant=constant, name=self.name)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_converted"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _converted={})

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {len(self._constraints)} × {len(self._variables)}>"

    def _expression(self, value: object) -> Expression:
        if not _is_sympy(value):
            return in_scope(self._scope, value)
        from .symbolic import read_sum

        with self._all_or_nothing():
            return read_sum(value, self._scope, self._variable_for)

    def _from_sympy(self, constraint: object) -> Constraint:
        from .symbolic import read_relation, split

        parts = list(split(constraint))
        if len(parts) != 1:
            raise InputError(f"{abridge(str(constraint))} is {len(parts)} rows; use add_all")
        with self._all_or_nothing():
            return read_relation(parts[0], self._scope, self._variable_for)

    def _variable_for(self, symbol: object) -> Variable:
        """The variable of a SymPy symbol, which is added when the symbol is first met."""
        if symbol not in self._symbols:
            from .symbolic import column_of

            name, _, lower, upper, integer = column_of(symbol)
            self._symbols[symbol] = self.variable(name, lower=lower, upper=upper, integer=integer)
        return self._symbols[symbol]

    @contextmanager
    def _all_or_nothing(self) -> Iterator[None]:
        """Undo additions on an error. Run no generator of the caller's here: it may add its own."""
        tables: list[dict[Any, Any]] = [self._variables, self._symbols, self._constraints]
        sizes = list(map(len, tables))
        try:
            yield
        except BaseException:
            for table, size in zip(tables, sizes, strict=True):
                while len(table) > size:
                    if isinstance(item := table.popitem()[1], Constraint):
                        item.name = None
            raise


def _is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def _flatten(constraints: Any) -> Iterator[object]:
    for constraint in constraints if isinstance(constraints, Iterable) else [constraints]:
        if _is_sympy(constraint):
            from .symbolic import split

            yield from split(constraint)
        else:
            yield constraint


def _axis(indices: Any) -> list[object]:
    """The indices in an order that repeats from run to run, which a set's own order does not."""
    if isinstance(indices, set | frozenset):
        return sorted(indices, key=repr)
    return list(indices if isinstance(indices, Iterable) else range(indices))


def _indexed(name: str, key: object) -> str:
    return f"{name}({_label(key)})"


def _label(key: object) -> str:
    return ",".join(map(_label, key)) if isinstance(key, tuple) else str(key)


def _bounds(bound: Any, name: str, keys: list[object]) -> list[object]:
    """One bound for each key."""
    if hasattr(bound, "keys"):
        if missing := [key for key in keys if key not in bound]:
            raise InputError(f"variables {name}: the bounds have no key {missing[0]!r}")
        return [bound[key] for key in keys]
    entries = read_vector(bound, f"a bound of {name}")
    if len(entries) not in (1, len(keys)):
        raise InputError(f"variables {name}: {len(entries)} bounds for {len(keys)} variables")
    return entries * len(keys) if len(entries) == 1 else entries


def _require_new(kind: str, name: object, taken: Mapping[str, object]) -> None:
    if not isinstance(name, str) or not name:
        raise InputError(f"a {kind} needs a name that is nonempty text, not {name!r}")
    if name in taken:
        raise InputError(f"the model already has a different {kind} named {name}")


def _not_a_constraint(value: object) -> InputError:
    if isinstance(value, bool):
        return InputError(
            f"expected a constraint, but Python has already evaluated it to {value}. For a sum "
            "that may be empty use Model.sum; for an equation in SymPy use Eq(a, b), not a == b"
        )
    hint = "use add_all for several" if isinstance(value, Iterable) else "use <=, >= or =="
    return InputError(f"expected a constraint, not {abridge(repr(value))}; {hint}")
