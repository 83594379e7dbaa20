"""The columns of a table whose headers nothing declares."""

import re
from dataclasses import dataclass

from xlplanner.tables.grid import Cell
from xlplanner.tables.ids import Register
from xlplanner.tables.reader import Inputs
from xlplanner.tables.schema import Id, Table
from xlplanner.tables.values import is_blank

_AFTER_AN_ID = re.compile(r"[\s,;.]")


@dataclass(frozen=True)
class UnreadColumn:
    header: Cell
    texts: list[str]  # of the cells that are filled

    def holds_lists(self, ids: Register, kind: Id) -> bool:
        """Whether every cell starts with an id, or is the 0 that stands for none."""
        return all(
            text == "0" or ids.find(kind, text) or ids.find(kind, _AFTER_AN_ID.split(text)[0])
            for text in self.texts
        )


def unread_columns(inputs: Inputs, table: Table) -> list[UnreadColumn]:
    if not inputs[table]:
        return []
    heading = inputs.headings[table]
    sheet, rows = heading.sheet, [row.start.row or 0 for row in inputs[table]]
    in_this_row = (h for h in inputs.headings.values() if (h.sheet, h.row) == (sheet, heading.row))
    known = {column for one in in_this_row for column in one.matches}
    columns = []
    for header in sheet.cells(heading.row, heading.span):
        cells = () if header.column in known else (sheet.cell(row, header.column) for row in rows)
        if texts := [cell.text for cell in cells if not is_blank(cell)]:
            columns.append(UnreadColumn(header, texts))
    return columns
