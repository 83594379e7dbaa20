"""What the engine adds to a planner's pages: the Pin column, and the page of changes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any

from xlplanner.catalogue import LANGUAGES, Text, say, shared
from xlplanner.catalogue import inputs as input_words
from xlplanner.catalogue import steering as words
from xlplanner.engine.held_plan import HeldPlan
from xlplanner.engine.replanning import Change
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planner import AnyPlanner
from xlplanner.report.model import Block, Column, Entry, Heading, Note, Page, Table
from xlplanner.steering import Steering
from xlplanner.tables.grid import Value, text_of

_NOTES = {words.NOTES.es, words.NOTES.en}


def with_pins(pages: Sequence[Page], planner: AnyPlanner, held: HeldPlan | None) -> list[Page]:
    if planner.steering is None or planner.plan_table is None:
        return list(pages)
    has_start = any(column.key == "start" for column in planner.plan_table.table.columns)
    place_only = planner.steering.where if has_start else None

    def marked(block: Block) -> Block:
        if isinstance(block, Table) and block.items is not None:
            return _with_marks(block, place_only, held)
        return block

    return [
        replace(page, blocks=[*map(marked, page.blocks)]) if page.role == PLAN_ROLE else page
        for page in pages
    ]


def _with_marks(table: Table, place_only: Text | None, held: HeldPlan | None) -> Table:
    """`place_only` is the mark that pins where an item is, and leaves its start free."""
    pins, notes = (held.pins, _own_notes(held, table)) if held else ({}, {})

    def mark(item: str | None) -> Entry:
        if item is None or item not in pins:
            return None
        return place_only if place_only and pins[item].start is None else input_words.YES

    choices = [input_words.YES, *([place_only] if place_only else [])]
    columns = [Column(words.PIN, editable=True, choices=choices)]
    headers = [words.NOTES if one in _NOTES else one for one in notes] or [words.NOTES]
    columns += [Column(header, wraps=True, editable=True) for header in headers]
    own = [*notes.values()] or [{}]
    rows = [
        [*row, mark(item), *(_entry(typed.get(item or "")) for typed in own)]
        for row, item in zip(table.rows, table.items or (), strict=True)
    ]
    total = table.total and [*table.total, *[None] * len(columns)]
    return replace(table, columns=[*table.columns, *columns], rows=rows, total=total)


def _own_notes(held: HeldPlan, table: Table) -> Mapping[str, Mapping[str, Value]]:
    """With no Pin column to part them, the user's columns are those that we do not draw."""
    drawn = {say(column.header, language) for column in table.columns for language in LANGUAGES}
    return {
        header: typed
        for header, typed in held.notes.items()
        if typed and (held.has_pin_column or header not in drawn)
    }


def _entry(value: Value | None) -> Entry:
    if isinstance(value, int | float | datetime | time) and not isinstance(value, bool):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    return text_of(value)


def changes_page(changes: Sequence[Change], steering: Steering[Any, Any], held: HeldPlan) -> Page:
    decisions = [one for change in changes for one in (change.before, change.now) if one]
    aspects = [(steering.where, "where")] if steering.where else []
    if any(decision.shown_start is not None for decision in decisions):
        aspects.append((shared.START, "shown_start"))
    headers = [when(what=name) for name, _ in aspects for when in (words.BEFORE, words.NOW)]

    def cells(change: Change) -> list[Entry]:
        both = change.before, change.now
        name = next((one.name for one in both if one and one.name), change.item)
        values = (getattr(one, key, None) for _, key in aspects for one in both)
        return [name, words.KINDS_OF_CHANGE[change.kind], *values]

    kinds = list(words.KINDS_OF_CHANGE)  # the weightiest first
    changes = sorted(changes, key=lambda change: kinds.index(change.kind))
    counts = [
        words.COUNT_OF_KIND(kind=words.KINDS_OF_CHANGE[kind], count=count)
        for kind, count in Counter(change.kind for change in changes).items()
    ]
    columns = [Column(header) for header in (steering.item, words.CHANGE, *headers)]
    blocks: list[Block] = []
    if changes:
        table = Table(columns, [*map(cells, changes)], filtered=True)
        blocks += [Note(words.CHANGES_IN_ALL(counts=counts)), table]
    if held.dropped_rows:
        blocks += [Heading(words.ROWS_DROPPED), *map(Note, held.dropped_rows)]
    return Page("changes", words.CHANGES, words.CHANGES_TITLE, blocks)
