import math
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import example, given, strategies as st

from certificates import InputError
from certificates.rationals import Rational, to_fraction
from exactlp.core.conversion import require_floats, to_rational, to_side

TENTH = Fraction(1, 10)
TENTHS = [
    TENTH,
    to_fraction(TENTH),
    Decimal("0.1"),
    " 1/10 ",
    "1e-1",
    0.1,
    np.float16(0.1),
    np.float32(0.1),
    np.float64(0.1),
    np.longdouble("0.1"),
    np.array(0.1, dtype=np.float32),
    np.str_("0.1"),
    gmpy2.mpq(1, 10),
    gmpy2.mpfr("0.1"),
    gmpy2.mpfr("0.1", 300),
    mpmath.mpf("0.1"),
    mpmath.mpf("0.1", prec=300),
    mpmath.mp.clone().mpf("0.1"),
    sympy.Rational(1, 10),
    sympy.Float(0.1),
    sympy.Float("0.1", 40),
    sympy.Pow(10, -1, evaluate=False),
]
doubles = st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.parametrize("floats", ["decimal", "simplest"])
@pytest.mark.parametrize("value", TENTHS, ids=repr)
def test_a_tenth_of_every_type(value, floats):
    number = to_rational(value, floats)
    assert type(number) is Rational
    assert number == TENTH


@pytest.mark.parametrize("kind", [int, str, Decimal, np.uint64, gmpy2.mpz, sympy.Integer])
def test_integers_do_not_pass_through_a_float(kind):
    assert to_rational(kind(2**64 - 1)) == 2**64 - 1


def test_zeros_and_booleans():
    zeros = [-0.0, False, np.False_, np.float32(0), gmpy2.mpfr(0), mpmath.mpf(0), sympy.Float(0)]
    assert [to_rational(zero) for zero in zeros] == [0] * len(zeros)
    assert to_rational(np.True_) == 1


@given(doubles)
@example(1e23)
@example(2.0**-44)
@example(5e-324)
def test_each_reading_of_a_double_rounds_back_to_it(value):
    assert to_rational(value, "binary") == Fraction(value)
    assert to_rational(value, "decimal") == Fraction(repr(value))
    assert to_rational(np.array(value), "decimal") == Fraction(repr(value))
    simplest = to_fraction(to_rational(value, "simplest"))
    assert float(simplest) == value
    if simplest.denominator > 1:
        simpler = Fraction(value).limit_denominator(simplest.denominator - 1)
        assert float(simpler) != value


@given(st.floats(width=32, allow_nan=False, allow_infinity=False))
def test_a_float32_means_the_decimal_that_numpy_prints(value):
    single = np.float32(value)
    assert to_rational(single) == Fraction(np.format_float_scientific(single, unique=True))


@pytest.mark.parametrize("floats", ["decimal", "binary", "simplest"])
@given(value=st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
def test_an_mpf_of_53_bits_means_what_the_double_does(value, floats):
    assert to_rational(mpmath.mpf(value), floats) == to_rational(value, floats)


def test_an_mpf_keeps_its_digits_when_the_precision_falls():
    digits = "-0.1234567890123456789012345678901234567891"
    with mpmath.workdps(50):
        long, ratio = mpmath.mpf(digits), mpmath.mpf(10**20) / (10**20 + 1)
        whole = mpmath.mpf(2**100 + 1)
    assert to_rational(long) == Fraction(digits)
    assert to_rational(ratio, "simplest") == Fraction(10**20, 10**20 + 1)
    assert to_rational(whole) == to_rational(whole, "binary") == 2**100 + 1


def test_a_short_mpf_and_a_constant_have_the_precision_of_their_context():
    assert to_rational(mpmath.pi) == to_rational(math.pi)
    context = mpmath.mp.clone()
    context.dps = 60
    assert to_rational(context.mpf(0.1)) == Fraction(0.1)
    assert 0 < abs(to_rational(context.pi) - Fraction(str(sympy.pi.evalf(80)))) < TENTH**60


@given(st.fractions(-1000, 1000, max_denominator=10_000))
def test_simplest_recovers_a_small_fraction(fraction):
    assert to_rational(float(fraction), "simplest") == fraction


@pytest.mark.parametrize(
    "kind", [float, str, Decimal, np.float32, gmpy2.mpfr, mpmath.mpf, sympy.Float]
)
def test_infinities_and_nan(kind):
    assert to_side(kind("inf"), "upper") is None
    assert to_side(kind("-inf"), "lower") is None
    with pytest.raises(InputError, match=r"x: \+infinity .* lower side"):
        to_side(kind("inf"), "lower", where="x")
    with pytest.raises(InputError, match=r"-infinity .* upper side"):
        to_side(kind("-inf"), "upper")
    with pytest.raises(InputError, match="infinity"):
        to_rational(kind("inf"))
    with pytest.raises(InputError, match="NaN"):
        to_side(kind("nan"), "upper")


def test_a_large_side_stays_finite():
    assert to_side(1e30, "upper") == 10**30
    assert to_side(None, "upper") is None


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (sympy.sqrt(2), r"sqrt\(2\) is irrational"),
        (sympy.pi, "pi is irrational"),
        (sympy.I, "not a plain rational"),
        (sympy.zoo, "not a plain rational"),
        (sympy.Symbol("t"), "SymPy expression t"),
        (1j, "complex"),
        (np.complex128(1), "complex"),
        (np.timedelta64(1, "s"), "timedelta"),
        (np.ones(2), "ndarray"),
        (np.ma.masked, "masked"),
        (None, "None"),
        ("two", "'two' is not a number"),
        ("1/0", "denominator"),
        (math.nan, "NaN"),
        (Decimal("1e999999999"), "limit"),
        (gmpy2.mpfr("1e99999999"), "limit"),
        (mpmath.mpf("1e99999999"), "limit"),
        (mpmath.mpc(1), "not mpc"),
        (mpmath.iv.mpf([1, 2]), "not ivmpf"),
    ],
)
def test_refusals_name_the_place_and_the_cause(value, cause):
    with pytest.raises(InputError, match=f"^cost: .*{cause}"):
        to_rational(value, where="cost")


def test_an_unknown_reading_is_refused():
    with pytest.raises(InputError, match="'nearest'"):
        require_floats("nearest")
