"""The cells of an OpenDocument spreadsheet.

Calamine fills the rectangle around a sheet's values, which one far cell or one repeated row makes
gigabytes large. The format is simple, and had to be parsed anyway for its errors and merges.
"""

import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from io import BytesIO

from lxml import etree

from xlplanner.files.long_sheets import shortened_ods
from xlplanner.files.package import Element
from xlplanner.tables.grid import (
    EPOCH_1900,
    EPOCH_1904,
    LONGEST_SHEET,
    START_OF_A_LONG_SHEET,
    ErrorValue,
    Sheet,
    Uncalculated,
    Value,
)

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_MOST_REPEATS = 256  # of one value along a row


def read_ods(content: bytes, whole: bool) -> list[Sheet]:
    with zipfile.ZipFile(BytesIO(content)) as archive, archive.open("content.xml") as stream:
        xml, cut = (stream.read(), set()) if whole else shortened_ods(stream)
    sheets: list[Sheet] = []
    hidden_styles, epoch, reader = set(), EPOCH_1900, _SheetReader(whole)
    wanted = [f"{_TABLE}{tag}" for tag in ("table-row", "table", "null-date")] + [f"{_STYLE}style"]
    for _, element in etree.iterparse(BytesIO(xml), tag=wanted, resolve_entities=False):
        match etree.QName(element).localname:
            case "table-row":
                reader.add(element)
            case "table":
                sheet, reader = reader.finished(), _SheetReader(whole)
                sheet.name, sheet.epoch = element.get(f"{_TABLE}name", ""), epoch
                sheet.hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                sheet.is_cut |= len(sheets) in cut
                sheets.append(sheet)
            case "null-date" if element.get(f"{_TABLE}date-value", "").startswith("1904"):
                epoch = EPOCH_1904
            case "style" if element.find(f"*[@{_TABLE}display='false']") is not None:
                hidden_styles.add(element.get(f"{_STYLE}name"))
        element.clear()
    return [sheet for sheet in sheets if sheet.name]  # a link's cache is a table with no name


class _SheetReader:
    def __init__(self, whole: bool) -> None:
        self._sheet, self._whole, self._row = Sheet(""), whole, 0
        self._merges: list[tuple[int, int, int]] = []

    def add(self, row: Element) -> None:
        sheet, filled = self._sheet, dict(self._cells(row))
        times = repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if filled and len(sheet.rows) + times > LONGEST_SHEET and not self._whole:
            sheet.is_cut, times = True, START_OF_A_LONG_SHEET - len(sheet.rows)
        for number in range(self._row, self._row + times) if filled else ():
            sheet.put_cells(number, filled.items())
        self._row += repeats

    def finished(self) -> Sheet:
        for merge in self._merges:
            self._sheet.merge(*merge)
        return self._sheet

    def _cells(self, row: Element) -> Iterator[tuple[int, Value]]:
        column = 0
        for cell in row:
            if (rows := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                self._merges.append((self._row, column, self._row + rows - 1))
            repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if (value := _value(cell)) is not None:
                yield from ((column + at, value) for at in range(min(repeats, _MOST_REPEATS)))
            column += repeats


def _value(cell: Element) -> Value | None:
    if cell.get(_CALC_TYPE) == "error":
        return ErrorValue(_text(cell) or "#N/A")
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "percentage" | "currency":
            return float(cell.attrib[f"{_OFFICE}value"])
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
        case "date":
            typed = cell.get(f"{_OFFICE}date-value", "")
            return datetime.fromisoformat(typed) if "T" in typed else date.fromisoformat(typed)
        case "time":
            return _duration(cell.get(f"{_OFFICE}time-value", ""))
        case None if len(cell) == 0:
            formula = cell.get(f"{_TABLE}formula")
            return Uncalculated(formula.removeprefix("of:")) if formula else None
    return cell.get(f"{_OFFICE}string-value") or _text(cell) or None


def _text(cell: Element) -> str:
    return "\n".join("".join(_pieces(paragraph)) for paragraph in cell.iterfind(f"{_TEXT}p"))


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag == f"{_TEXT}s":
            yield " " * min(int(child.get(f"{_TEXT}c", 1)), _MOST_REPEATS)
        elif child.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
            yield " "
        else:
            yield from _pieces(child)
        yield child.tail or ""


def _duration(typed: str) -> Value:
    parts = _DURATION.fullmatch(typed)
    if parts is None:
        return typed
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
    length = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if parts[1]:
        return -length
    return length if length.days else (datetime.min + length).time()
