"""A minimal xlsb writer, since no free spreadsheet program saves that format."""

import struct
import zipfile

from xlplanner.tables.grid import ErrorValue

_TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def _record(kind, data=b""):
    assert len(data) < 128
    head = bytes([kind]) if kind < 128 else bytes([kind & 0x7F | 0x80, kind >> 7])
    return head + bytes([len(data)]) + data


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _relations(*links):
    items = "".join(
        f'<Relationship Id="{i}" Type="{_TYPES}/{k}" Target="{t}"/>' for i, k, t in links
    )
    return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{items}</Relationships>'


def _cell(column, value):
    head = struct.pack("<II", column, 0)
    if value is None:
        return b""
    if isinstance(value, ErrorValue):
        return _record(3, head + b"\x07")
    return (
        _record(6, head + _text(value))
        if isinstance(value, str)
        else _record(5, head + struct.pack("<d", value))
    )


def write_xlsb(path, name, rows):
    sheet = bytearray(_record(148, struct.pack("<IIII", 0, len(rows), 0, 9)) + _record(145))
    for number, values in enumerate(rows):
        sheet += _record(0, struct.pack("<I", number) + bytes(13))
        sheet += b"".join(_cell(column, value) for column, value in enumerate(values))
    book = _record(153, bytes(12)) + _record(
        156, struct.pack("<II", 0, 1) + _text("rId1") + _text(name)
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", _relations(("rId1", "officeDocument", "xl/workbook.bin")))
        archive.writestr("xl/workbook.bin", book + _record(144) + _record(132))
        archive.writestr(
            "xl/_rels/workbook.bin.rels", _relations(("rId1", "worksheet", "worksheets/sheet1.bin"))
        )
        archive.writestr("xl/worksheets/sheet1.bin", sheet + _record(146))
