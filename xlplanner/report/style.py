"""The look that all sheets share, and how much room text takes."""

import math
import re
import zlib
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_pixel_width

from xlplanner.tables.names import unaccented

INK, MUTED, ACCENT, RULE, PALE = "#1F2933", "#616E7C", "#1F4E79", "#CBD2D9", "#EEF3F8"
WHITE, RED, INPUT = "#FFFFFF", "#B42318", "#FFFBE6"
FONT = "Calibri"
ROW_HEIGHT, TALLEST_ROW = 20, 500  # pixels

HEADER = {"bold": True, "font_color": WHITE, "bg_color": ACCENT, "text_wrap": True}
ALARM = {"bg_color": "#FDE8E6", "font_color": RED, "bold": True}
TITLE = {"bold": True, "font_size": 18, "font_color": ACCENT}
HEADING = {"bold": True, "font_size": 13, "font_color": ACCENT, "valign": "bottom"}

_NAMED_COLOURS = {
    "#FFFFFF": "white blanco blanca",
    "#26282B": "black negro negra",
    "#A8ADB3": "gray grey gris",
    "#D63B30": "red rojo roja",
    "#2F6FD0": "blue azul",
    "#3A9B53": "green verde",
    "#FFE14D": "yellow amarillo amarilla",
    "#F58A1F": "orange naranja",
    "#F4A3C4": "pink rosa rosado",
    "#C9A227": "gold oro dorado dorada",
    "#8A5A3B": "mocha moca moka",
    "#6B4226": "brown marron cafe",
    "#8250B5": "purple violet morado violeta lila purpura",
    "#CDD2D8": "silver plata plateado",
    "#E8DCC0": "beige cream crema marfil ivory",
    "#2BB5B0": "turquoise teal cyan turquesa cian",
    "#8CC8F0": "sky celeste",
    "#1B2F63": "navy marino",
    "#7D1F35": "maroon burgundy granate burdeos",
    "#D6309B": "magenta fuchsia fucsia",
    "#EAF4F7": "clear natural transparent transparente",
}
_BY_WORD = {word: colour for colour, words in _NAMED_COLOURS.items() for word in words.split()}
_OTHER_COLOURS = (
    "#4E79A7", "#E19A4B", "#76B7B2", "#B07AA1", "#8CD17D", "#D37295", "#9C755F", "#A0CBE8",
    "#B6992D", "#499894", "#FF9D9A", "#79706E",
)  # fmt: skip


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


def colours_for(names: Iterable[str]) -> dict[str, str]:
    """A different colour for each name: its own, where the name is that of a colour."""
    colours: dict[str, str] = {}
    taken: set[str] = set()
    for name in sorted(set(names), key=lambda name: (len(name), name)):
        own = named_colour(name)
        colour = own or _OTHER_COLOURS[zlib.crc32(name.encode()) % len(_OTHER_COLOURS)]
        if colour in taken:
            spare = (other for other in _OTHER_COLOURS if other not in taken and not own)
            colour = next(spare, _shaded(colour, len(colours)))
        colours[name] = colour
        taken.add(colour)
    return colours


def named_colour(name: str) -> str | None:
    """The last colour that a name mentions."""
    mentioned = [word for word in re.findall(r"[a-z]+", unaccented(name)) if word in _BY_WORD]
    return _BY_WORD[mentioned[-1]] if mentioned else None


def colour_number(number: int) -> str:
    """For things that are counted and not named, such as stations: neighbours always differ."""
    turn, at = divmod(number, len(_OTHER_COLOURS))
    return _shaded(_OTHER_COLOURS[at], turn) if turn % 4 else _OTHER_COLOURS[at]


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


def ink_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return INK if 0.299 * red + 0.587 * green + 0.114 * blue > 140 else WHITE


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


def _shaded(colour: str, variant: int) -> str:
    towards, share = (255 if ink_on(colour) == WHITE else 0), 0.2 + 0.1 * (variant % 4)
    return (
        "#"
        + bytes(round(c + (towards - c) * share) for c in bytes.fromhex(colour[1:])).hex().upper()
    )
