"""Variables, linear expressions in them, and the constraints that comparing these gives.

An expression never changes. Yet `sum` must not copy its growing total for every term, so a sum
holds only *the first so many* entries of a list, and adding to it appends to that same list when
nobody else has. Terms of one variable are merged when the expression is used.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NoReturn

from certificates.errors import InputError
from certificates.problem import Column
from certificates.rationals import ONE, ZERO, Rational, abridge, format_number, to_fraction

from ..core.conversion import Floats, to_rational, to_side

Term = tuple["Variable", Rational]

_NO_COLUMN = Column("")

STRICT = "a strict inequality (< or >) is not allowed in a linear program; use <= or >="
UNEQUAL = "!= is not allowed in a linear program; use <=, >= or =="


@dataclass(frozen=True, eq=False)
class Scope:
    """What the expressions of one model share: their identity, and how they read a float."""

    floats: Floats


class Expression:
    """Σ coefficient·variable + constant. It supports `+ - * /`, and `<= >= ==` for constraints."""

    # `Sum` and `Variable` are siblings on purpose. Python turns `a <= b` into `b >= a` when b's
    # class derives from a's, and that would negate the row and its dual value.
    __slots__ = ("_constant", "_count", "_scope", "_terms")
    __array_ufunc__ = None  # NumPy then hands us its scalars as they are, a float32 included.

    def __init__(self, scope: Scope, terms: list[Term], count: int, constant: Rational) -> None:
        self._scope, self._terms, self._count, self._constant = scope, terms, count, constant

    @property
    def constant(self) -> Fraction:
        """The constant term."""
        return to_fraction(self._constant)

    def value(self, point: Mapping[str, Fraction]) -> Fraction:
        """The value at a point, such as `result.primal`."""
        terms = (a * to_rational(point[x.name]) for x, a in merged(self).items())
        return to_fraction(sum(terms, self._constant))

    def between(self, lower: object, upper: object) -> Constraint:
        """The two-sided constraint lower ≤ self ≤ upper, as one row."""
        floats = self._scope.floats
        low, high = to_side(lower, "lower", floats), to_side(upper, "upper", floats)
        return Constraint(
            self - self._constant,
            None if low is None else low - self._constant,
            None if high is None else high - self._constant,
        )

    def __add__(self, other: object) -> Expression:
        long, short = self, in_scope(self._scope, other)
        if long._count < short._count:
            long, short = short, long
        new = list(merged(short).items())
        terms, count = long._terms, long._count + len(new)
        if len(terms) == long._count:
            terms.extend(new)
            shared = len(terms) == count  # false if another thread appended meanwhile
        else:
            shared = not new
        if not shared:
            terms = terms[: long._count] + new
        return Sum(self._scope, terms, count, long._constant + short._constant)

    __radd__ = __add__

    def __sub__(self, other: object) -> Expression:
        return self + -in_scope(self._scope, other)

    def __rsub__(self, other: object) -> Expression:
        return -self + other

    def __neg__(self) -> Expression:
        return self._times(-ONE)

    def __pos__(self) -> Expression:
        return self

    def __mul__(self, other: object) -> Expression:
        factor = in_scope(self._scope, other)
        if not merged(factor):
            return self._times(factor._constant)
        if not merged(self):
            return factor._times(self._constant)
        raise nonlinear(f"({self}) * ({factor})")

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Expression:
        divisor = in_scope(self._scope, other)
        if merged(divisor):
            raise nonlinear(f"({self}) / ({divisor})")
        if not divisor._constant:
            raise ZeroDivisionError(f"{abridge(str(self))} is divided by zero")
        return self._times(1 / divisor._constant)

    def __rtruediv__(self, other: object) -> Expression:
        return in_scope(self._scope, other) / self

    def __pow__(self, exponent: object) -> Expression:
        power = in_scope(self._scope, exponent)
        if merged(power) or power._constant != 1:
            raise nonlinear(f"({self}) ** ({power})")
        return self

    def __rpow__(self, base: object) -> NoReturn:
        raise nonlinear(f"{base} ** ({self})")

    def __abs__(self) -> NoReturn:
        raise nonlinear(f"abs({self})")

    def _times(self, factor: Rational) -> Expression:
        terms = [(x, a * factor) for x, a in merged(self).items()]
        return Sum(self._scope, terms, len(terms), self._constant * factor)

    def __le__(self, other: object) -> Constraint:
        left, right = self._against(other)
        return left.between(None, right)

    def __ge__(self, other: object) -> Constraint:
        left, right = self._against(other)
        return left.between(right, None)

    def __eq__(self, other: object) -> Constraint:  # type: ignore[override]
        left, right = self._against(other)
        return left.between(right, right)

    def _against(self, other: object) -> tuple[Expression, object]:
        """The two sides of a comparison, with all variables on the left."""
        if other is None:
            raise InputError(f"{abridge(str(self))} is compared with None, which is not a number")
        return (self - other, ZERO) if isinstance(other, Expression) else (self, other)

    def __lt__(self, other: object) -> NoReturn:
        raise InputError(f"{abridge(str(self))}: {STRICT}")

    __gt__ = __lt__

    def __ne__(self, other: object) -> NoReturn:
        raise InputError(f"{abridge(str(self))}: {UNEQUAL}")

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        parts = [
            (a, x.name if abs(a) == 1 else f"{format_number(abs(a))}*{x.name}")
            for x, a in merged(self).items()
        ]
        if self._constant or not parts:
            parts.append((self._constant, format_number(abs(self._constant))))
        text = " ".join(f"{'-' if a < 0 else '+'} {part}" for a, part in parts)
        return text[2:] if text[0] == "+" else "-" + text[2:]


class Sum(Expression):
    """Any expression but a bare variable."""

    __slots__ = ()


class Variable(Expression):
    """A column of a `Model`, which makes it. Its bounds may be changed between solves."""

    __slots__ = ("_integer", "_last_column", "_lower", "_name", "_upper")

    def __init__(
        self, scope: Scope, name: str, lower: object, upper: object, integer: bool
    ) -> None:
        super().__init__(scope, [(self, ONE)], 1, ZERO)
        self._name, self._integer, self._last_column = name, integer, _NO_COLUMN
        self.lower, self.upper = lower, upper

    @property
    def name(self) -> str:
        """The name of its column."""
        return self._name

    @property
    def integer(self) -> bool:
        """Whether it must take a whole value."""
        return self._integer

    @property
    def lower(self) -> Fraction | None:
        """The lower bound, or `None` if it has none."""
        return None if self._lower is None else to_fraction(self._lower)

    @lower.setter
    def lower(self, value: object) -> None:
        self._lower = to_side(value, "lower", self._scope.floats, f"variable {self.name}")

    @property
    def upper(self) -> Fraction | None:
        """The upper bound, or `None` if it has none."""
        return None if self._upper is None else to_fraction(self._upper)

    @upper.setter
    def upper(self, value: object) -> None:
        self._upper = to_side(value, "upper", self._scope.floats, f"variable {self.name}")

    def _column(self, cost: Rational) -> Column:
        """Its column: the same object as last time, if nothing has changed."""
        fields = self._name, cost, self._lower, self._upper, self._integer
        if fields != self._last_column:
            self._last_column = Column._make(fields)
        return self._last_column

    def __reduce__(self) -> tuple[object, ...]:
        return Variable, (self._scope, self._name, self._lower, self._upper, self._integer)


@dataclass(eq=False, repr=False)
class Constraint:
    """lower ≤ body ≤ upper, where the body has no constant. `Model.add` gives it its name."""

    body: Expression
    lower: Rational | None
    upper: Rational | None
    name: str | None = None

    def __bool__(self) -> NoReturn:
        # Python runs `a <= x <= b` as `(a <= x) and (x <= b)`, so any answer would lose a side.
        raise InputError(
            f"the constraint {abridge(repr(self))} is neither true nor false. For a chained "
            "comparison such as 0 <= x <= 1, write x.between(0, 1); add others one by one"
        )

    def __repr__(self) -> str:
        lower, upper = (None if s is None else format_number(s) for s in (self.lower, self.upper))
        if lower is None:
            return f"{self.body} <= {upper or 'inf'}"
        if upper is None:
            return f"{self.body} >= {lower}"
        return f"{self.body} == {upper}" if lower == upper else f"{lower} <= {self.body} <= {upper}"


def merged(expression: Expression) -> dict[Variable, Rational]:
    """The nonzero coefficient of each variable."""
    coefficients: dict[Variable, Rational] = {}
    for x, a in expression._terms[: expression._count]:
        coefficients[x] = coefficients[x] + a if x in coefficients else a
    if all(coefficients.values()):
        return coefficients
    return {x: a for x, a in coefficients.items() if a}


def linear(scope: Scope, terms: Iterable[Term] = (), constant: Rational = ZERO) -> Expression:
    """The expression with these terms."""
    entries = list(terms)
    return Sum(scope, entries, len(entries), constant)


def in_scope(scope: Scope, value: object) -> Expression:
    """A number or an expression, as an expression of one model."""
    if not isinstance(value, Expression):
        return Sum(scope, [], 0, to_rational(value, scope.floats))
    if value._scope is not scope:
        raise InputError(f"{abridge(str(value))} belongs to another model")
    return value


def nonlinear(text: str) -> InputError:
    """The refusal of an expression that is not linear."""
    return InputError(f"{abridge(text, 100)} is nonlinear; only linear expressions are allowed")
