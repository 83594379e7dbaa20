"""How much room text takes."""

import math
from functools import lru_cache

from xlsxwriter.utility import xl_pixel_width

from xlplanner.report.style import ROW_HEIGHT, TALLEST_ROW


@lru_cache(maxsize=2**14)
def text_width(text: str, size: float = 11) -> int:
    """In pixels, with a margin for programs and screens that set text wider."""
    width: int = xl_pixel_width(text)
    return math.ceil(width * size / 11 * 1.08)


def lines_needed(text: str, width: float, size: float = 11) -> int:
    """A word that is wider than a line is broken across several."""
    if text_width(text, size) <= width:
        return 1
    lines, used, space = 1, 0.0, text_width(" ", size)
    for word in text.split():
        needed = text_width(word, size)
        if used and used + needed > width:
            lines, used = lines + 1, 0
        while needed > max(width, 1):
            lines, needed = lines + 1, needed - max(1, int(width))
        used += needed + space
    return lines


def height_of(lines: int) -> int:
    return min(ROW_HEIGHT * lines, TALLEST_ROW)
