"""For test suites: assert that a solver's answer is true."""

from __future__ import annotations

from typing import Any

from .audit import Judgement, certify

__all__ = ["assert_certified"]


def assert_certified(
    model: Any, answer: Any = None, *, exact: bool = False, **options: Any
) -> Judgement:
    """Fail with the report unless the verdict is `exact` or, without `exact=True`, `confirmed`.

    The other arguments are those of `exactlp.certify`.
    """
    __tracebackhide__ = True  # pytest then points at the caller
    judgement = certify(model, answer, **options)
    if not judgement or (exact and judgement.verdict != "exact"):
        raise AssertionError(f"the answer is not {'exact' if exact else 'certified'}\n{judgement}")
    return judgement
