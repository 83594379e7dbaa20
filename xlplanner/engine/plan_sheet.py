"""Finding a plan's table: on our sheet, or on one that the user typed before any solve."""

from collections.abc import Sequence

from xlplanner.files.book import Book
from xlplanner.planner import AnyPlanner
from xlplanner.tables.extent import continues
from xlplanner.tables.grid import Sheet
from xlplanner.tables.locate import Heading
from xlplanner.tables.names import header_key
from xlplanner.tables.reader import locate
from xlplanner.tables.schema import Schema, Table


def plan_headings(sheet: Sheet, table: Table) -> list[Heading]:
    """The header row and its repeats, but no row of kind `Order` that is pinned to its `Line`."""
    found = [heading for heading in locate([sheet], Schema((table,))) if heading.table is table]
    first = next((heading for heading in found if heading.is_complete), None)
    return [heading for heading in found if first is None or continues(heading, first)]


def made_by_hand(book: Book, planner: AnyPlanner) -> Sheet | None:
    """A sheet that is named as ours would be, with the plan's table and no input of its own."""
    if planner.plan_table is None:
        return None
    table = planner.plan_table.table
    for sheet in book.inputs:
        is_named = header_key(sheet.name) in map(header_key, (table.sheet.es, table.sheet.en))
        if is_named and any(one.is_complete for one in plan_headings(sheet, table)):
            # A plan with all its columns reads as a table of orders too.
            here = _whole([sheet], Schema((table, *planner.schema.tables))) - {table}
            others = [other for other in book.inputs if other is not sheet]
            if not here or here <= _whole(others, planner.schema):
                return sheet
    return None


def _whole(sheets: Sequence[Sheet], schema: Schema) -> set[Table]:
    return {one.table for one in locate(sheets, schema) if one.is_complete and not one.shared}
