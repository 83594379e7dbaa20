"""Leaving all but the start of a very long sheet unread.

No table may be that long. So a sheet of a million rows is refused quickly if it is an input, and
costs little if it is not.
"""

import re
import zipfile
from collections.abc import Iterator
from io import BytesIO
from itertools import islice
from typing import IO

from python_calamine import CalamineSheet

from xlplanner.files import xlsb
from xlplanner.tables.grid import LONGEST_SHEET, START_OF_A_LONG_SHEET

_ROW_END = re.compile(rb"</(\w+:)?row>")
_VALUE = re.compile(
    rb"[^>]</(?:\w+:)?[vt]>"
)  # formats and empty formulas may run far below a table
_ODS_ROW_END, _ODS_SHEET_END = b"</table:table-row>", b"</table:table>"
_ODS_GROUP = re.compile(rb"</?table:table-(?:row-group|header-rows|rows)\b[^>]*>")
_SHORTEST_ROW = 20  # bytes
_CHUNK = 1 << 20


def shortened_package(content: bytes) -> tuple[bytes, set[str]]:
    """An xlsx or xlsb file with its long sheets cut off, and the parts that were."""
    cut: dict[str, bytes] = {}
    with zipfile.ZipFile(BytesIO(content)) as archive:
        for part in archive.infolist():
            if "worksheets/" in part.filename and part.file_size > LONGEST_SHEET * _SHORTEST_ROW:
                start_if_long = _xlsb_start if part.filename.endswith(".bin") else _xlsx_start
                with archive.open(part) as stream:
                    if start := start_if_long(stream):
                        cut[part.filename] = start
        if not cut:
            return content, set()
        short = BytesIO()
        with zipfile.ZipFile(short, "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, cut.get(name) or archive.read(name))
    return short.getvalue(), set(cut)


def _xlsx_start(stream: IO[bytes]) -> bytes | None:
    """None for a sheet that is not long."""
    start, rows = bytearray(), 0
    for chunk in _chunks(stream):
        if rows < START_OF_A_LONG_SHEET:
            start += chunk
        rows += sum(bool(_VALUE.search(row)) for row in chunk.split(b"row>"))
        if rows > LONGEST_SHEET:
            last = next(islice(_ROW_END.finditer(start), START_OF_A_LONG_SHEET - 1, None))
            prefix = bytes(last[1] or b"")
            return bytes(start[: last.end()]) + b"</%bsheetData></%bworksheet>" % (prefix, prefix)
    return None


def _xlsb_start(stream: IO[bytes]) -> bytes | None:
    read, row_starts, end, empty_row = bytearray(), [], 0, None
    while chunk := stream.read(_CHUNK):
        read += chunk
        last = len(read) - xlsb.LONGEST_HEAD
        while (at := end) < last:
            kind, _, end = xlsb.record_at(read, at)
            if kind == xlsb.ROW:
                empty_row = at
            elif empty_row is not None and kind in xlsb.CELLS_WITH_VALUES:
                row_starts.append(empty_row)
                empty_row, end = None, xlsb.after_plain_cells(read, end)
        if len(row_starts) > LONGEST_SHEET:
            return bytes(read[: row_starts[START_OF_A_LONG_SHEET]]) + xlsb.END_OF_A_SHEET
    return None


def rows_to_keep(cells: CalamineSheet) -> int | None:
    """For xls, which cannot be cut before calamine reads it. None for a sheet that is not long."""
    if cells.height <= LONGEST_SHEET:
        return None
    filled = sum(row.count("") < len(row) for row in cells.iter_rows())
    return START_OF_A_LONG_SHEET if filled > LONGEST_SHEET else None


def shortened_ods(stream: IO[bytes]) -> tuple[bytes, set[int]]:
    """Its one part with the long sheets cut off, and their numbers."""
    sheets, cut, rows = [bytearray()], set(), 0
    for chunk in _chunks(stream):
        for number, piece in enumerate(chunk.split(_ODS_SHEET_END)):
            if number:
                sheets.append(bytearray())
                rows = 0
            if rows <= LONGEST_SHEET:
                sheets[-1] += _ODS_GROUP.sub(b"", piece)  # a cut would leave one open
                rows += sum(b"office:value-type" in row for row in piece.split(_ODS_ROW_END))
                if rows > LONGEST_SHEET:
                    ends = re.finditer(_ODS_ROW_END, sheets[-1])
                    end = next(islice(ends, START_OF_A_LONG_SHEET - 1, None)).end()
                    sheets[-1] = sheets[-1][:end]
                    cut.add(len(sheets) - 1)
    return _ODS_SHEET_END.join(sheets), cut


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    """None ends inside a tag."""
    rest = b""
    while chunk := stream.read(_CHUNK):
        whole, opening, start_of_a_tag = (rest + chunk).rpartition(b"<")
        if opening:
            yield whole
            rest = opening + start_of_a_tag
        else:
            rest += chunk
    yield rest
