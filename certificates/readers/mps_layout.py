"""How a line of an MPS file falls into fields: at white space (free) or by position (fixed).

The two layouts agree on every line, unless a name holds a space or a card carries a number.
"""

from __future__ import annotations

import re
from collections.abc import Callable

# Columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61 hold the fields; 73-80 may number the card.
_CARD_NUMBER = slice(72, 80)
_COMMENT_STARTS = (14, 39)
# A line of data that has a word from column 5 on, and the start of another by column 12.
_SPACED_NAME = re.compile(r"\n .{3} *+[^ \n]++ ++[^ \n](?<!.{13})")


class NotFixed(Exception):
    """A line has text between the fields of the fixed layout."""


def fixed_fields(is_known: Callable[[str], bool], line: str) -> list[str]:
    """The fields of a line that are not blank. Only a line's last number may overrun its field.

    A `$` starts a comment where a name could stand, unless it starts a name that `is_known`.
    """
    line = without_card_number(line)
    if not line[:1].isspace() or len(line.split()) == 1:
        return line.split()
    for start in _COMMENT_STARTS:
        if line[start - 1 : start + 1] == " $" and not is_known(line[start : start + 8].strip()):
            line = line[:start]
    fields, gaps = [line[1:3], line[4:12], line[14:22]], line[3:4] + line[12:14] + line[22:24]
    if len(line[24:].split()) <= 1:
        fields.append(line[24:])
    else:
        fields += line[24:36], line[39:47], line[49:]
        gaps += line[36:39] + line[47:49]
    if gaps.strip() or "\t" in line.rstrip():
        raise NotFixed
    return [field for field in map(str.strip, fields) if field]


def without_card_number(line: str) -> str:
    """A line without the sequence number that a punched card has in its last columns."""
    if line[61 : _CARD_NUMBER.start].isspace() and len(line[61:].split()) == 1:
        return line if line[_CARD_NUMBER.stop :].strip() else line[:61]
    return line


def name_is_blank(line: str) -> bool:
    """Whether a line leaves the field of its column or set empty, to repeat the previous one."""
    return line.expandtabs()[3:12].isspace()


def may_hide_a_spaced_name(text: str) -> bool:
    """Whether some line has a space inside its first name, if it is taken as fixed."""
    return _SPACED_NAME.search(text) is not None
