"""The look that all sheets share."""

import math
import re
from typing import Any

import xlsxwriter

INK, MUTED, ACCENT, RULE, PALE = "#1F2933", "#616E7C", "#1F4E79", "#CBD2D9", "#EEF3F8"
WHITE, RED, INPUT = "#FFFFFF", "#B42318", "#FFFBE6"
FONT = "Calibri"
ROW_HEIGHT, TALLEST_ROW = 20, 500  # pixels

HEADER = {"bold": True, "font_color": WHITE, "bg_color": ACCENT, "text_wrap": True}
ALARM = {"bg_color": "#FDE8E6", "font_color": RED, "bold": True}
TITLE = {"bold": True, "font_size": 18, "font_color": ACCENT}
HEADING = {"bold": True, "font_size": 13, "font_color": ACCENT, "valign": "bottom"}


class Formats:
    """One XlsxWriter format for each set of properties."""

    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self._book = book
        self._known: dict[frozenset[tuple[str, object]], Any] = {}

    def __call__(self, **properties: object) -> Any:
        key = frozenset(properties.items())
        if key not in self._known:
            # Explicit font and colour, or the sheet would take on the theme of the user's workbook.
            base = {
                "font_name": FONT,
                "font_scheme": "none",
                "font_color": INK,
                "valign": "vcenter",
            }
            self._known[key] = self._book.add_format(base | properties)
        return self._known[key]


def natural_order(name: str) -> list[tuple[int, str]]:
    """A sort key that puts `E2` before `E10`."""
    return [(len(part) * part.isdigit(), part) for part in re.split(r"(\d+)", name)]


def number_format(decimals: int) -> str:
    return ("#,##0." + "0" * decimals).rstrip(".")


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10 and so on, or of their tenths, that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * n for n in (1, 2, 5, 10) if power * n >= least * (1 - 1e-9))


def axis_format(length: float) -> str:
    """Whole numbers with their separators on a long axis; on a short one, decimals too."""
    return number_format(0) if length >= 20 else "General"
