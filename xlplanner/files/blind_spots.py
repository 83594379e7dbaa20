"""What calamine does not tell: error cells and formulas with no value, which it shows as blanks,
merged cells in some formats, and the date system.
"""

import re
import struct
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from io import BytesIO, StringIO
from typing import NamedTuple

from lxml import etree

from xlplanner.files import xlsb
from xlplanner.files.package import Element, Package
from xlplanner.tables.grid import ErrorValue, Uncalculated

_ERROR_CODES = {
    0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!",
}  # fmt: skip
_ADDRESS = re.compile(r"([A-Z]+)(\d+)")
_FORMULA_OR_ERROR = re.compile(rb"""[<:]f[ >/]|t=["']e["']""")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)""")


class Fault(NamedTuple):
    sheet: str
    row: int
    column: int
    value: ErrorValue | Uncalculated


@dataclass
class Scan:
    from_1904: bool = False
    faults: list[Fault] = field(default_factory=list)
    merges: list[tuple[str, int, int, int]] = field(default_factory=list)  # top, left, bottom
    corners: dict[str, tuple[int, int]] = field(default_factory=dict)  # last row and column


def column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def of_xlsx(package: Package) -> Scan:
    properties = package.xml(package.workbook).find("{*}workbookPr")
    scan = Scan(properties is not None and properties.get("date1904") in ("1", "true"))
    for name, part in package.sheets().items():
        xml = package.parts[part]
        for left, top, bottom in _MERGED.findall(xml):
            scan.merges.append((name, int(top) - 1, column_number(left.decode()), int(bottom) - 1))
        if _FORMULA_OR_ERROR.search(xml):
            scan.faults += _xlsx_faults(name, xml)
    return scan


def _xlsx_faults(sheet: str, xml: bytes) -> Iterator[Fault]:
    row = -1
    for _, cells in etree.iterparse(BytesIO(xml), tag="{*}row", resolve_entities=False):
        row, column = int(cells.get("r", row + 2)) - 1, -1
        for cell in cells.iterfind("{*}c"):
            address = _ADDRESS.match(cell.get("r", ""))
            column = column_number(address[1]) if address else column + 1
            if value := _xlsx_fault(cell):
                yield Fault(sheet, row, column, value)
        cells.clear()


def _xlsx_fault(cell: Element) -> ErrorValue | Uncalculated | None:
    if cell.get("t") == "e":
        return ErrorValue(cell.findtext("{*}v") or "#N/A")
    formula, stored = cell.findtext("{*}f"), cell.findtext("{*}v")
    gave_empty_text = stored == "" and cell.get("t") == "str"
    if formula is None or stored or gave_empty_text or cell.get("t") == "inlineStr":
        return None
    return Uncalculated(f"={formula}")


def of_xls(content: bytes, skipped: Collection[str]) -> Scan:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        logfile=StringIO(),
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
    )
    scan = Scan(book.datemode == 1)
    for sheet in (book.sheet_by_name(name) for name in book.sheet_names() if name not in skipped):
        scan.merges += [
            (sheet.name, top, left, end - 1) for top, end, left, _ in sheet.merged_cells
        ]
        scan.faults += [
            Fault(sheet.name, row, column, _error(sheet.cell_value(row, column)))
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]
    return scan


def of_xlsb(package: Package) -> Scan:
    scan = Scan()
    for kind, data in xlsb.records(package.parts[package.workbook]):
        if kind == xlsb.BOOK_PROPERTIES:
            scan.from_1904 = bool(data[0] & 1)
    for name, part in xlsb.sheets(package).items():
        _scan_xlsb_sheet(scan, name, package.parts[part])
    return scan


def _scan_xlsb_sheet(scan: Scan, name: str, stream: bytes) -> None:
    row = last_column = 0
    for kind, data in xlsb.records(stream):
        if kind in xlsb.CELLS_WITH_VALUES:
            last_column = max(last_column, int.from_bytes(data[:4], "little"))
            scan.corners[name] = row, last_column
        if kind == xlsb.ROW:
            (row,) = struct.unpack_from("<I", data)
        elif kind in (xlsb.ERROR_CELL, xlsb.ERROR_FORMULA):
            column, _, code = struct.unpack_from("<IIB", data)
            scan.faults.append(Fault(name, row, column, _error(code)))
        elif kind == xlsb.MERGED_CELLS:
            top, bottom, left = struct.unpack_from("<III", data)
            scan.merges.append((name, top, left, bottom))


def _error(code: int) -> ErrorValue:
    return ErrorValue(_ERROR_CODES.get(code, "#N/A"))
