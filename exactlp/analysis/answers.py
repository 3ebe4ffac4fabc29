"""What all the answers of an analysis share: a checked certificate, and the closing words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar

from certificates.analysis import AnalysisCertificate
from certificates.rationals import Rational, to_fraction

from ..core.reporting import MOST_LINES, Report
from ..report import sections
from ..report.display import ACCEPTED
from ..report.document import (
    Block,
    Document,
    Step,
)
from ..report.document.output import document_of


@dataclass(frozen=True, kw_only=True, repr=False)
class Certified(Report):
    """The answer to one question, with a certificate that the checker has accepted."""

    certificate: AnalysisCertificate = field(compare=False)

    #: The title of its section in a typeset report.
    heading: ClassVar[str] = ""

    def blocks(self, most: int | None) -> Iterator[Block]:
        """That section. Each list is cut off after `most` entries, or with `None` never."""
        yield from document_of(self.describe(most=most)).steps[0].blocks

    def document(self) -> Document:
        step = Step("", list(self.blocks(MOST_LINES)))
        return sections.report(self.heading, None, [step], closing_words(self.certificate.relaxed))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.describe(most=1)[0].rstrip(':')}>"


def closing_words(relaxed: bool, *, proved: bool = True) -> list[str]:
    """What is said after the last answer."""
    about = ["All of this is about the linear relaxation."] * relaxed
    return [*about, ACCEPTED if proved else "Nothing is proved yet."]


def optional(value: Rational | None) -> Fraction | None:
    """Convert a number that may be infinite to a `Fraction`."""
    return None if value is None else to_fraction(value)
