"""The sequence as rows of coloured units, as a chart and as a table to print."""

from xlplanner.planners.sequencing.evaluate import Evaluation
from xlplanner.planners.sequencing.problem import NOTHING
from xlplanner.planners.sequencing.words import results as words
from xlplanner.report import style
from xlplanner.report.model import Bar, Column, Entry, Gantt, Paint, Painted, Table

_ROWS_IN_THE_CHART = 10
_WIDEST_NAME = {20: 30, 10: 74}  # pixels, by units to a row
_FEWEST_TO_A_ROW = 5
_LONGEST_LABEL = 21  # characters
_NUMBERED_COLOURS = {style.colour_number(number) for number in range(12)}


class Strip:
    def __init__(self, plan: Evaluation) -> None:
        self._order = plan.plan.order
        self._names = [product.name for product in plan.problem.products]
        self.colours = [_colour(name, number) for number, name in enumerate(self._names)]

    def chart(self) -> Gantt | None:
        rows = self._rows(font_size=8)[:_ROWS_IN_THE_CHART]
        if not rows:
            return None
        count, title = sum(len(row) for _, row in rows), words.STRIP_TITLE
        if count < len(self._order):
            title = words.STRIP_START(count=count, units=len(self._order))
        bars = [
            (
                label,
                [self._bar(at, product) for at, product in enumerate(row) if product != NOTHING],
            )
            for label, row in rows
        ]
        return Gantt(title, words.POSITIONS, bars, axis=words.PLACE_IN_ROW)

    def table(self) -> Table:
        rows = self._rows(font_size=11)
        length = len(rows[0][1]) if rows else 0
        columns = [Column(words.POSITIONS), *(Column(str(at + 1)) for at in range(length))]
        cells = [
            [label, *map(self._cell, row), *[None] * (length - len(row))] for label, row in rows
        ]
        return Table(columns, cells)

    def _rows(self, font_size: int) -> list[tuple[str, tuple[int, ...]]]:
        widest = max(style.text_width(name, font_size) for name in self._names)
        length = next((n for n, room in _WIDEST_NAME.items() if widest <= room), _FEWEST_TO_A_ROW)
        rows = ((at, self._order[at : at + length]) for at in range(0, len(self._order), length))
        return [(f"{at + 1}–{at + len(row)}", row) for at, row in rows]

    def _bar(self, at: int, product: int) -> Bar:
        """It bears its name, so the chart needs no legend."""
        return Bar(at, at + 1, Paint("", self.colours[product]), _shortened(self._names[product]))

    def _cell(self, product: int) -> Entry:
        return None if product == NOTHING else Painted(self._names[product], self.colours[product])


def _colour(name: str, number: int) -> str:
    """Its own if it is named after one, and otherwise the next in a series of distinct ones."""
    colour = style.colours_for([name])[name]
    return style.colour_number(number) if colour in _NUMBERED_COLOURS else colour


def _shortened(name: str) -> str:
    half = _LONGEST_LABEL // 2
    return name if len(name) <= _LONGEST_LABEL else f"{name[:half]}…{name[-half:]}"
