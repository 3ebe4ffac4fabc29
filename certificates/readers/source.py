"""A model's text while it is read: errors with their line, and warnings that wait for success."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ..errors import InputError, InputWarning
from ..rationals import abridge
from ..text import split_lines

WARNINGS_OF_A_KIND = 3
_LONGEST = 500  # characters of a cause, whatever names it quotes


class Source:
    """The text of one reading. Readers keep `line` at the place that they are working on."""

    def __init__(self, text: str, file: str | None) -> None:
        self.text, self.file = text, file
        self.restart()

    def restart(self) -> None:
        """Forget a reading that was given up."""
        self.line: int | None = None
        self._counts: Counter[str] = Counter()
        self._warnings: list[tuple[str, str, int | None]] = []

    def error(self, cause: str) -> InputError:
        """An error at the current line, with that line as its excerpt."""
        rest = islice(split_lines(self.text), self.line - 1, None) if self.line else iter(())
        return InputError(abridge(cause, _LONGEST), self.file, self.line, next(rest, ""))

    def unsupported(self, feature: str) -> InputError:
        """The error that refuses a feature by name."""
        return self.error(f"{feature} are not supported")

    def warn(self, template: str, *details: object) -> None:
        """Note a warning at the current line. Warnings with the same template are of one kind."""
        self._counts[template] += 1
        if self._counts[template] <= WARNINGS_OF_A_KIND:
            self._warnings.append((template, template.format(*details), self.line))

    def warnings(self) -> Iterator[InputWarning]:
        """The first few warnings of each kind. The last of them counts those left out."""
        last = {template: position for position, (template, _, _) in enumerate(self._warnings)}
        for position, (template, cause, line) in enumerate(self._warnings):
            more = self._counts[template] - WARNINGS_OF_A_KIND
            if more > 0 and position == last[template]:
                cause += f" (and {more:,} more like this)"
            yield InputWarning(abridge(cause, _LONGEST), self.file, line)
