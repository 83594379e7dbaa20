"""Columns under headers that nothing declares, where leaving them out may change the plan."""

import re
from dataclasses import dataclass

from xlplanner.catalogue import Text
from xlplanner.planners.lowvolume import tables
from xlplanner.planners.lowvolume.words import inputs as words
from xlplanner.tables.grid import Cell
from xlplanner.tables.locate import vocabulary
from xlplanner.tables.reader import Inputs
from xlplanner.tables.schema import Table
from xlplanner.tables.values import is_blank

_LARGEST_TEAM = 99
_AFTER_AN_ID = re.compile(r"[\s,;.]")


@dataclass(frozen=True)
class UnreadColumn:
    header: Cell
    texts: list[str]  # of the cells that are filled

    @property
    def holds_counts(self) -> bool:
        """Small whole numbers, which do not just number the rows."""
        if not all(text.isdecimal() and int(text) <= _LARGEST_TEAM for text in self.texts):
            return False
        return len(self.texts) < 3 or any(int(t) != n for n, t in enumerate(self.texts, 1))

    @property
    def groups_the_rows(self) -> bool:
        return 1 < len(set(self.texts)) <= len(self.texts) / 2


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


def warn_if_it_may_matter(column: UnreadColumn, table: Table, inputs: Inputs) -> None:
    name = column.header.text
    if table is tables.TASKS and vocabulary(tables.UNITS).match(name):
        inputs.findings.warn(words.UNITS_NEED_A_MODEL(found=name), column.header.place)
        return
    skill_header = words.NEED_OF if table is tables.TASKS else words.CREW_OF
    headers = [skill_header(skill=name)] if column.holds_counts else []
    if table is tables.TASKS:
        headers += _lacking_headers_that_fit(column, inputs)
    if headers:
        quoted = [words.QUOTED(name=header) for header in headers]
        text = words.COLUMN_NOT_READ if len(quoted) == 1 else words.COLUMN_NOT_READ_SEVERAL
        inputs.findings.warn(text(found=name, headers=quoted), column.header.place)


def _lacking_headers_that_fit(column: UnreadColumn, inputs: Inputs) -> list[Text]:
    def names_a_task(text: str) -> bool:
        first = _AFTER_AN_ID.split(text)[0]
        return text == "0" or any(inputs.ids.find(tables.TASK_ID, one) for one in (text, first))

    fitting = [tables.MODEL, tables.STATION] if column.groups_the_rows else []
    if not inputs[tables.PAIRS] and all(map(names_a_task, column.texts)):
        fitting.append(tables.AFTER)
    found = inputs.headings[tables.TASKS].found
    return [field.name for field in fitting if field.key not in found]
