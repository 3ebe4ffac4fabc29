"""Changes to a text that keep most of its shape, so that a parser gets past the first line."""

import re

_WORD = re.compile(rb"[A-Za-z_]+|[0-9.]+|\s+|[\x80-\xff]+|.", re.DOTALL)
_AWKWARD = [
    text.encode()
    for text in (
        *("0", "-0", "-1", "1/0", "1/3", ".", "1e9999", "1e-9999", "1e99999", "1D2", "1e30", "inf"),
        *(
            "-inf",
            "nan",
            "9" * 19,
            "9" * 5000,
            "1,5",
            "1_0",
            "٣",
            "²",
            "½",
            "₁",
            "−",
            "≤",
            "İ",
            "ß",
        ),
        *("\u00a0", "\u2028", "\u202e", "\x1b[2J", "\x0c", "\x1f", "\t", "\n", "\\ud800", "{0}"),
        *("null", "true", "[]", "{}", '""', "..."),
        *"\"'\\()[]{}<>=+-*/^_,;:#%$&|",
    )
]


def mutated(content, other, random):
    """One to three changes to words or lines. `other` is a second text to borrow from."""
    for _ in range(random.randint(1, 3)):
        split = bytes.splitlines if random.random() < 0.25 else lambda b, _: _WORD.findall(b)
        parts, spare = split(content, True), split(other, True) or [b""]
        start = random.randint(0, len(parts))
        place = slice(start, start + random.choice((0, 1, 1, 1, 2, 4)))
        borrowed = random.randrange(len(spare))
        parts[place] = random.choice(
            (
                [],
                [random.choice(_AWKWARD)],
                [random.choice(_AWKWARD)],
                spare[borrowed : borrowed + 1],
                spare[borrowed : borrowed + 3],
                parts[place] * random.choice((2, 2, 30, 1000)),
                [part.swapcase() for part in parts[place]],
            )
        )
        content = b"".join(parts)[:20_000]
    return content
