"""The records that the parts of an xlsb file are made of, as in [MS-XLSB]."""

import re
from collections.abc import Iterator

from xlplanner.files.package import Package

ROW, ERROR_CELL, ERROR_FORMULA, BOOK_PROPERTIES, _SHEET, MERGED_CELLS = 0, 3, 11, 153, 156, 176
CELLS_WITH_VALUES = range(2, 12)
END_OF_A_SHEET = b"\x92\x01\x00\x82\x01\x00"  # BrtEndSheetData and BrtEndSheet
LONGEST_HEAD = 6  # bytes of a record's type and size

# Records of a blank, a shared text or a number, each of which has a fixed size
_PLAIN_CELLS = re.compile(rb"(?:\x01\x08.{8}|[\x02\x07]\x0c.{12}|\x05\x10.{16})+", re.DOTALL)


def sheets(package: Package) -> dict[str, str]:
    """The part of each, by its name."""
    links, parts = package.links(package.workbook), {}
    for kind, data in records(package.parts[package.workbook]):
        if kind == _SHEET:
            link, rest = _wide_string(data[8:])
            parts[_wide_string(rest)[0]] = links[link].part
    return parts


def records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    end = 0
    while end < len(stream):
        kind, start, end = record_at(stream, end)
        yield kind, stream[start:end]


def record_at(stream: bytes | bytearray, at: int) -> tuple[int, int, int]:
    """Its type, and where its data start and end."""
    kind, size = stream[at], stream[at + 1]
    if kind | size < 0x80:  # as nearly every cell is
        return kind, at + 2, at + 2 + size
    kind, at = _varint(stream, at)
    size, at = _varint(stream, at)
    return kind, at, at + size


def after_plain_cells(stream: bytearray, at: int) -> int:
    """Many times faster than going record by record."""
    cells = _PLAIN_CELLS.match(stream, at)
    return cells.end() if cells else at


def _wide_string(data: bytes) -> tuple[str, bytes]:
    """And the data after it."""
    end = 4 + 2 * int.from_bytes(data[:4], "little")
    return data[4:end].decode("utf-16-le"), data[end:]


def _varint(stream: bytes | bytearray, at: int) -> tuple[int, int]:
    value = shift = 0
    while True:
        value |= (stream[at] & 0x7F) << shift
        at, shift = at + 1, shift + 7
        if stream[at - 1] < 0x80:
            return value, at
