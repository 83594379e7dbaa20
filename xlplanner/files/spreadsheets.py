"""The cells of xlsx, xlsm, xls, xlsb and ods files."""

import re
import warnings
from collections.abc import Mapping
from enum import Enum, auto
from io import BytesIO
from typing import cast

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from xlplanner.catalogue import files as words
from xlplanner.errors import FileError, Place, Remark
from xlplanner.files import blind_spots
from xlplanner.files.blind_spots import Fault
from xlplanner.files.long_sheets import shortened_xlsx
from xlplanner.files.ods import read_ods
from xlplanner.files.package import Package
from xlplanner.tables.grid import EPOCH_1904, Sheet, Value

_LARGEST_DENSE_AREA = 10_000_000  # cells


class Format(Enum):
    XLSX = auto()
    XLSB = auto()
    XLS = auto()
    ODS = auto()
    TEXT = auto()


def read_spreadsheet(content: bytes, kind: Format, whole: bool = False) -> list[Sheet]:
    if kind is Format.ODS:
        return read_ods(content, whole)
    cut: set[str] = set()
    scattered: set[str] = set()
    if kind is Format.XLSX:
        content, cut_parts = (content, set()) if whole else shortened_xlsx(content)
        package = Package(content)
        cut = {name for name, part in package.sheets().items() if part in cut_parts}
        scan, scattered = blind_spots.of_xlsx(package), _scattered_sheets(package)
    else:
        scan = blind_spots.of_xlsb(content) if kind is Format.XLSB else blind_spots.of_xls(content)
        _refuse_scattered(scan.corners)

    sheets: dict[str, Sheet] = {}
    with CalamineWorkbook.from_filelike(BytesIO(content)) as book:
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                is_hidden = about.visible != SheetVisibleEnum.Visible
                sheet = Sheet(about.name, hidden=is_hidden, is_cut=about.name in cut)
                if about.name in scattered:
                    _fill_sparsely(sheet, content)
                else:
                    _fill(sheet, book)
                sheets[about.name] = sheet
    for fault in scan.faults:
        _mark(sheets, fault)
    for name, top, left, bottom in scan.merges:
        if name in sheets:
            sheets[name].merge(top, left, bottom)
    if scan.from_1904:
        for sheet in sheets.values():
            sheet.epoch = EPOCH_1904
    return list(sheets.values())


def _mark(sheets: dict[str, Sheet], fault: Fault) -> None:
    if fault.sheet in sheets:
        sheets[fault.sheet].put_row(fault.row, [fault.value], fault.column)


def _fill(sheet: Sheet, book: CalamineWorkbook) -> None:
    cells = book.get_sheet_by_name(sheet.name)
    top, left = cells.start or (0, 0)
    for row, values in enumerate(cells.to_python(), top):
        sheet.put_row(row, values, left)


def _scattered_sheets(package: Package) -> set[str]:
    """Calamine fills the rectangle around all values: one stray far cell would take gigabytes."""
    scattered = set()
    for name, part in package.sheets().items():
        xml = package.parts[part]
        letters = set(re.findall(rb' r="([A-Z]{2,3})\d', xml))
        columns = max((blind_spots.column_number(one.decode()) + 1 for one in letters), default=26)
        rows = max(map(int, re.findall(rb'row [^>]*?\br="(\d+)"', xml)), default=1)
        if rows * columns > _LARGEST_DENSE_AREA:
            scattered.add(name)
    return scattered


def _refuse_scattered(corners: Mapping[str, tuple[int, int]]) -> None:
    """No other library reads xlsb, and calamine would run out of memory."""
    for name, (row, column) in corners.items():
        if (row + 1) * (column + 1) > _LARGEST_DENSE_AREA:
            raise FileError([Remark(words.TOO_SPREAD_OUT, Place(name, row, column))])


def _fill_sparsely(sheet: Sheet, content: bytes) -> None:
    import openpyxl  # slow to import, and seldom needed

    with warnings.catch_warnings(action="ignore"):
        cells = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)[sheet.name]
        cells.reset_dimensions()
        for row, values in enumerate(cells.iter_rows(values_only=True)):
            if values:
                sheet.put_row(row, cast(tuple[Value | None, ...], values))
