"""CSV in any of the encodings and separators that spreadsheets write."""

import codecs
import csv
import re
from io import StringIO
from itertools import islice, pairwise

from xlplanner.tables.grid import LONGEST_SHEET, START_OF_A_LONG_SHEET, Sheet

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPANISH_LETTERS = frozenset("áéíóúñüÁÉÍÓÚÑ¿¡º")
_GARBLED = re.compile("[Ã√├][^ -~]")  # one letter of UTF-8, read as two
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\r\n]+', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="(.*)"')


def first_lines(content: bytes) -> bytes:
    """As many as are read of a sheet, cut where a letter ends in any encoding."""
    if content.count(b"\n") <= LONGEST_SHEET:
        return content
    beyond = next(islice(re.finditer(b"\n", content), START_OF_A_LONG_SHEET, None))
    return content[: beyond.start() // 4 * 4 if b"\0" in content[:100] else beyond.start()]


def read_delimited(text: str, name: str) -> Sheet:
    if "\0" in text:
        raise ValueError("not a text file")
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    rows = csv.reader(StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    sheet = Sheet.of(name, ([_unwrapped(value) for value in row] for row in rows))
    sheet.comma_separated = separator == ","
    return sheet


def decode(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    if content.count(0) > len(content) / 4:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a stray byte must not be read as another encoding, which garbles every accent.
        readings = [
            content.decode(one, "replace") for one in ("cp1252", "mac_roman", "cp850", "utf-8")
        ]
        return max(readings, key=_likeness_to_spanish)


def _likeness_to_spanish(text: str) -> int:
    return sum(map(text.count, _SPANISH_LETTERS)) - len(_GARBLED.findall(text))


def _separator(text: str) -> str:
    """The mark on most lines, and most evenly. Commas also mark decimals, so they lose a tie."""
    lines = [line for line in re.sub(r'"[^"]*"', "", text[:200_000]).splitlines() if line.strip()]

    def likelihood(mark: str) -> int:
        counts = [line.count(mark) for line in lines]
        return sum(map(bool, counts)) + sum(0 < one == other for one, other in pairwise(counts))

    return max("\t;|,", key=likelihood)


def _unwrapped(value: str) -> str:
    wrapped = _KEPT_AS_TEXT.fullmatch(value)
    return wrapped[1] if wrapped else value
