"""The numbers that users hand to the API, as exact rationals.

A binary float stands for every real that rounds to it, so `floats` says which of them is meant:

    decimal    the shortest decimal                       0.1 is 1/10
    binary     the float's own value                      0.1 is 3602879701896397/2⁵⁵
    simplest   the fraction with the least denominator    0.16666666666666666 is 1/6

"Rounds to it" is in the float's own precision, so NumPy's `float32(0.1)` is 1/10 as well. An
`mpmath.mpf` stores no precision. It has that of its context now, or the length of its mantissa if
that is greater, so a number keeps its digits after `workdps` has ended.

NumPy, SymPy and mpmath are never imported here: whoever holds their numbers has loaded them.
"""

from __future__ import annotations

import math
import numbers
import sys
from decimal import Decimal
from typing import Any, Literal, NamedTuple, get_args

from certificates.errors import InputError
from certificates.rationals import MAX_EXPONENT, ZERO, Rational, abridge, exact, parse_number

Floats = Literal["decimal", "binary", "simplest"]

_MAX_BITS = math.ceil(MAX_EXPONENT * math.log2(10))
_TWO, _TEN = Rational(2), Rational(10)


class _Infinite(ValueError):
    def __init__(self, negative: bool) -> None:
        super().__init__(f"{'-' if negative else '+'}infinity is not allowed here")
        self.negative = negative


def require_floats(floats: Floats) -> Floats:
    """Refuse an unknown value of the option `floats`."""
    if floats not in get_args(Floats):
        raise InputError(f"floats must be 'decimal', 'binary' or 'simplest', not {floats!r}")
    return floats


def to_rational(value: object, floats: Floats = "decimal", where: str = "") -> Rational:
    """Convert a finite number of any supported type. `where` names it in an `InputError`."""
    if type(value) is int or type(value) is Rational:
        return Rational(value)
    try:
        return _convert(value, floats)
    except ValueError as error:
        raise _refusal(error, where) from None


def as_tolerance(tolerance: object) -> Rational:
    """Convert and check a relative tolerance."""
    if not 0 <= (value := to_rational(tolerance, where="tolerance")) < 1:
        raise InputError(f"the tolerance must be at least 0 and less than 1, not {tolerance}")
    return value


def to_side(
    value: object, side: Literal["lower", "upper"], floats: Floats = "decimal", where: str = ""
) -> Rational | None:
    """Convert a side. There is none if it is `None`, or −∞ below, or +∞ above."""
    if value is None:
        return None
    try:
        return _convert(value, floats)
    except _Infinite as infinite:
        if infinite.negative == (side == "lower"):
            return None
        raise _refusal(f"{infinite}, as the {side} side", where) from None
    except ValueError as error:
        raise _refusal(error, where) from None


def _refusal(cause: object, where: str) -> InputError:
    return InputError(f"{where}: {cause}" if where else str(cause))


def _convert(value: Any, floats: Floats) -> Rational:
    if isinstance(value, int):
        return Rational(int(value))
    if isinstance(value, float):
        return _from_double(float(value), floats)
    if isinstance(value, str | Decimal):
        return _from_text(str(value).strip())
    numpy, sympy, gmpy2 = map(sys.modules.get, ("numpy", "sympy", "gmpy2"))
    if numpy and isinstance(value, numpy.generic | numpy.ndarray):
        return _from_numpy(value, floats, numpy)
    if sympy and isinstance(value, sympy.Expr):
        return _from_sympy(value, floats)
    if gmpy2 and isinstance(value, gmpy2.mpfr):
        _require_finite(gmpy2.is_nan(value), gmpy2.is_infinite(value), value)
        mantissa, exponent = value.as_mantissa_exp()
        return _from_binary(int(mantissa), int(exponent), value.precision, floats)
    if hasattr(value, "_mpf_") and hasattr(value, "context"):  # Each context has its own classes.
        return _from_mpmath(value, floats)
    if isinstance(value, numbers.Rational):
        return exact(value)
    raise _unsupported(value)


def _unsupported(value: object) -> ValueError:
    return ValueError(f"expected a real number, not {type(value).__name__} {abridge(repr(value))}")


def _require_finite(nan: bool, infinite: bool, value: Any) -> None:
    if nan:
        raise ValueError("NaN is not a number that a model can hold")
    if infinite:
        raise _Infinite(bool(value < 0))


def _from_text(text: str) -> Rational:
    word = text.lower()[text.startswith(("+", "-")) :]
    _require_finite(word in ("nan", "snan"), word in ("inf", "infinity"), -text.startswith("-"))
    return parse_number(text)


def _from_double(value: float, floats: Floats) -> Rational:
    if abs(value) <= 2**53 and value.is_integer():
        return Rational(int(value))
    _require_finite(math.isnan(value), math.isinf(value), value)
    if floats == "decimal":
        return parse_number(repr(value))
    return _from_ieee(value, sys.float_info.mant_dig, sys.float_info.min_exp - 1, floats)


def _from_numpy(value: Any, floats: Floats, numpy: Any) -> Rational:
    if value.ndim == 0 and value.dtype.kind in "biuUO":
        return _convert(value.item(), floats)
    if value.ndim or value.dtype.kind != "f" or numpy.ma.is_masked(value):
        raise _unsupported(value)
    _require_finite(numpy.isnan(value), numpy.isinf(value), value)
    limits = numpy.finfo(value.dtype)
    return _from_ieee(value[()], int(limits.nmant) + 1, int(limits.minexp), floats)


def _from_sympy(value: Any, floats: Floats) -> Rational:
    if not value.is_number:
        raise ValueError(f"expected a number, not the SymPy expression {abridge(str(value))}")
    number = value if value.is_Atom else value.doit()
    if number.is_Rational:
        return Rational(int(number.p), int(number.q))
    if number.is_Float:
        negative, mantissa, exponent, _ = number._mpf_
        return _from_binary(
            int(-mantissa if negative else mantissa), exponent, number._prec, floats
        )
    if number.is_Number:  # what is left of this class: NaN and the two infinities
        _require_finite(not number.is_infinite, True, number)
    kind = "irrational" if number.is_irrational else "not a plain rational number"
    raise ValueError(f"{abridge(str(value))} is {kind}; only rationals can be solved exactly")


def _from_mpmath(value: Any, floats: Floats) -> Rational:
    """A lazy constant, such as `mpmath.pi`, is evaluated here at the context's precision."""
    context = value.context
    _require_finite(context.isnan(value), context.isinf(value), value)
    negative, mantissa, exponent = map(int, value._mpf_[:3])
    precision = max(context.prec, mantissa.bit_length())
    return _from_binary(-mantissa if negative else mantissa, exponent, precision, floats)


def _from_ieee(value: Any, precision: int, least_exponent: int, floats: Floats) -> Rational:
    """A float of a hardware format, where those below 2^least_exponent are evenly spaced."""
    mantissa, denominator = map(int, value.as_integer_ratio())
    finest = least_exponent - precision + 1
    return _from_binary(mantissa, 1 - denominator.bit_length(), precision, floats, finest)


def _from_binary(
    mantissa: int, exponent: int, precision: int, floats: Floats, finest: int = -sys.maxsize
) -> Rational:
    """mantissa·2^exponent, among floats of `precision` bits that are at least 2^finest apart."""
    if mantissa <= 0:
        return -_from_binary(-mantissa, exponent, precision, floats, finest) if mantissa else ZERO
    size = mantissa.bit_length() + exponent
    if abs(size) > _MAX_BITS:
        raise ValueError(f"a float's exponent is beyond the limit of {MAX_EXPONENT:,}")
    value = mantissa * _TWO**exponent
    if require_floats(floats) == "binary":
        return value
    # The floats just below a power of two are twice as dense as those above it.
    above = _TWO ** max(size - precision, finest)
    below = _TWO ** max(size - precision - (mantissa.bit_count() == 1), finest)
    reals = _Rounding(value, value - below / 2, value + above / 2, (value / above) % 2 == 0)
    # Where many whole numbers round to the float, the shortest is the simplest too.
    return reals.shortest() if floats == "decimal" or value.denominator == 1 else reals.simplest()


class _Rounding(NamedTuple):
    """The reals that round to a positive float. Ties go to even, so an even one owns both ends."""

    value: Rational
    low: Rational
    high: Rational
    closed: bool

    def shortest(self) -> Rational:
        """The decimal with the fewest digits; of several, the nearest."""
        width = self.high - self.low
        bits = width.numerator.bit_length() - width.denominator.bit_length()
        # This step is longer than the interval, so at most one of its multiples lies within.
        step = _TEN ** (math.ceil(bits * math.log10(2)) + 1)
        while True:
            down = self.value // step
            for k in sorted((down, down + 1), key=lambda k: (abs(k * step - self.value), k % 2)):
                ends = (self.low, self.high) if self.closed else ()
                if self.low < k * step < self.high or k * step in ends:
                    return k * step
            step /= 10

    def simplest(self) -> Rational:
        """The fraction with the least denominator: follow the ends' continued fractions."""
        low, high = self.low, self.high
        p, q, previous_p, previous_q = 1, 0, 0, 1
        while (whole := math.ceil(low)) > high:
            whole -= 1
            p, q, previous_p, previous_q = whole * p + previous_p, whole * q + previous_q, p, q
            low, high = 1 / (high - whole), 1 / (low - whole)
        return Rational(whole * p + previous_p, whole * q + previous_q)
