"""What tells things apart on the sheets: colours, short names, and enough decimals."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from xlplanner.report.colours import colour_number, colours_for, named_colour

PALE_BLUE, ORANGE = "#A0B4C8", "#E19A4B"

_LONGEST_LABEL = 26  # characters
_WORD = re.compile(r"[^\s_/-]+[\s_/-]*")
_LARGE, _SMALL, _MOST_DECIMALS = 100_000, 0.1, 9


def colours(names: Sequence[str]) -> list[str]:
    """Their own if all are named after one. A mixture could give two products the same."""
    if all(map(named_colour, names)):
        own = colours_for(names)
        return [own[name] for name in names]
    return [colour_number(number) for number in range(len(names))]


def labels(names: Sequence[str]) -> list[str]:
    """Long names lose the words that all share, and then their end. No two come out alike."""
    if max(map(len, names)) <= _LONGEST_LABEL:
        return list(names)
    wordings = [_WORD.findall(name) for name in names]
    common = set(wordings[0]).intersection(*wordings)
    own = ("".join(word for word in wording if word not in common) for wording in wordings)
    short = [_cut(rest.strip(" ,-_/") or name) for rest, name in zip(own, names, strict=True)]
    times = Counter(short)
    return [
        label if times[label] == 1 else _cut(f"{number}. {label}")
        for number, label in enumerate(short, 1)
    ]


def decimals_for(figure: float) -> int:
    if 0 < figure < _SMALL:
        return min(1 - math.floor(math.log10(figure)), _MOST_DECIMALS)
    return 0 if figure >= _LARGE else 2


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1].rstrip() + "…"
