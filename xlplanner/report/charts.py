"""Native charts, with their data in hidden columns of their own sheet."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import Any

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from xlplanner.catalogue import Language, Text, say
from xlplanner.catalogue import results as words
from xlplanner.report import style
from xlplanner.report.gantt import MOST_IN_LEGEND, PLOT_WIDTH, Panel, Piece, panels
from xlplanner.report.model import Chart, Gantt, Paint, StackedBars

Options = dict[str, Any]

_DAY = timedelta(days=1)
_LABEL_SIZE = 8
_FRAME_HEIGHT = 140  # pixels, for title, axis and legend
_OUTLINE = {"color": "#52606D", "width": 0.25}
_INVISIBLE = {"fill": {"none": True}, "border": {"none": True}}


class ChartMaker:
    def __init__(
        self,
        book: xlsxwriter.Workbook,
        sheet: Worksheet,
        data_column: int,
        language: Language,
        epoch: datetime,
    ) -> None:
        self._book, self._sheet, self._language, self._epoch = book, sheet, language, epoch
        self._first_column, self._next_row = data_column, 1
        self.last_column = data_column

    def charts(self, chart: Chart) -> Iterator[tuple[Any, int]]:
        """XlsxWriter charts, each with its height in pixels."""
        if isinstance(chart, StackedBars):
            yield self._stacked_bars(chart), _height(len(chart.categories))
        else:
            for panel in panels(chart):
                yield self._gantt(chart, panel), _height(len(panel.rows))

    def _stacked_bars(self, bars: StackedBars) -> Any:
        chart = self._new_chart(bars.title, bars.category_title)
        shown = bars.series[:255]
        columns = [(say(paint.name, self._language), values) for paint, values in shown]
        for (paint, _), series in zip(shown, self._store(bars.categories, columns), strict=True):
            chart.add_series(series | _look(paint))
        chart.set_x_axis(self._value_axis(bars.value_title, "#,##0") | {"min": 0})
        return chart

    def _gantt(self, gantt: Gantt, panel: Panel) -> Any:
        """Series k holds the k-th piece of every row. Empty series make the legend."""
        title = gantt.title
        if panel.is_part:
            title = words.PERIOD(title=title, start=panel.start, end=panel.end)
        elif panel.is_simplified:
            title = words.SIMPLIFIED(title=title)
        chart = self._new_chart(title, gantt.row_title)

        rows = [pieces for _, pieces in panel.rows]
        depth = max(map(len, rows)) | 1  # odd, so that with the start the series can be halved
        layers = [
            [row[k] if k < len(row) else Piece(timedelta()) for row in rows] for k in range(depth)
        ]
        paints = dict.fromkeys(piece.paint for row in rows for piece in row if piece.paint)
        legend = sorted(paints, key=lambda paint: not paint.hatched)[:MOST_IN_LEGEND]
        legend.sort(key=lambda paint: (paint.hatched, say(paint.name, self._language)))
        start, end = ((moment - self._epoch) / _DAY for moment in (panel.start, panel.end))
        drawn = [(say(words.DATE, self._language), [start] * len(rows), _INVISIBLE)]
        drawn += [
            (str(number), [piece.length / _DAY for piece in layer], _layer(layer, panel))
            for number, layer in enumerate(layers, 1)
        ]
        keys = [(say(one.name, self._language), [0.0] * len(rows), _look(one)) for one in legend]

        # LibreOffice counts a bar chart's legend entries from the other end. In the middle, the
        # ones to keep have the same numbers either way.
        half = len(drawn) // 2
        every = [*drawn[:half], *keys, *drawn[half:]]
        stored = self._store([name for name, _ in panel.rows], [one[:2] for one in every])
        for series, (*_, look) in zip(stored, every, strict=True):
            chart.add_series(series | look)
        hidden = [*range(half), *range(half + len(keys), len(every))]
        chart.set_legend(_legend() | {"delete_series": hidden})
        in_days = panel.tick >= _DAY
        axis = self._value_axis(
            words.DATE if in_days else words.DATE_AND_TIME,
            say(words.AXIS_DAY_FORMAT if in_days else words.AXIS_HOUR_FORMAT, self._language),
        )
        chart.set_x_axis(axis | {"min": start, "max": end, "major_unit": panel.tick / _DAY})
        return chart

    def _new_chart(self, title: Text, category_title: Text) -> Any:
        chart = self._book.add_chart({"type": "bar", "subtype": "stacked"})
        chart.show_hidden_data()
        chart.set_title({"name": say(title, self._language), "name_font": _font(12, bold=True)})
        chart.set_legend(_legend())
        chart.set_chartarea({"border": {"color": style.RULE}, "fill": {"color": style.WHITE}})
        chart.set_plotarea({"fill": {"color": "#F3F5F7"}})
        chart.set_y_axis(
            self._axis(category_title) | {"reverse": True, "crossing": "max", "interval_unit": 1}
        )
        return chart

    def _axis(self, title: Text) -> Options:
        return {
            "name": say(title, self._language),
            "name_font": _font(9, colour=style.MUTED),
            "num_font": _font(9),
            "line": {"color": style.RULE},
            "major_tick_mark": "none",
            "minor_tick_mark": "none",
        }

    def _value_axis(self, title: Text, number_format: str) -> Options:
        grid = {"visible": True, "line": {"color": style.RULE, "width": 0.5}}
        return self._axis(title) | {"num_format": number_format, "major_gridlines": grid}

    def _store(
        self, categories: Sequence[str], columns: Sequence[tuple[str, Sequence[float]]]
    ) -> list[Options]:
        """Write a chart's data and return the series that point at it."""
        sheet, top, left = self._sheet, self._next_row, self._first_column
        bottom = top + len(categories)
        for row, category in enumerate(categories, top + 1):
            sheet.write_string(row, left, category)
        series = []
        for column, (name, values) in enumerate(columns, left + 1):
            sheet.write_string(top, column, name)
            sheet.write_column(top + 1, column, values)
            series.append(
                {
                    "name": [sheet.name, top, column],
                    "categories": [sheet.name, top + 1, left, bottom, left],
                    "values": [sheet.name, top + 1, column, bottom, column],
                    "gap": 45,
                }
            )
        self._next_row, self.last_column = bottom + 2, max(self.last_column, left + len(columns))
        return series


def _layer(pieces: Sequence[Piece], panel: Panel) -> Options:
    look: Options = {**_INVISIBLE, "points": [_look(p.paint) if p.paint else None for p in pieces]}
    labels = [_label(piece, panel) for piece in pieces]
    if any(labels):
        custom = [label or {"delete": True} for label in labels]
        look["data_labels"] = {"value": True, "position": "center", "custom": custom}
        look["data_labels"] |= {"font": _font(_LABEL_SIZE), "num_format": "0"}
    return look


def _label(piece: Piece, panel: Panel) -> Options | None:
    room = PLOT_WIDTH * (piece.length / (panel.end - panel.start)) - 4
    if not piece.label or not piece.paint or style.text_width(piece.label, _LABEL_SIZE) > room:
        return None
    shown = piece.label.replace("!", "!\u200b")  # or XlsxWriter takes `a!B1` for a reference
    return {"value": shown, "font": _font(_LABEL_SIZE, colour=style.ink_on(piece.paint.colour))}


def _look(paint: Paint) -> Options:
    if paint.hatched:
        stripes = {
            "pattern": "wide_upward_diagonal",
            "fg_color": style.INK,
            "bg_color": paint.colour,
        }
        return {"pattern": stripes, "border": _OUTLINE}
    return {"fill": {"color": paint.colour}, "border": _OUTLINE}


def _legend() -> Options:
    return {"position": "bottom", "font": _font(9)}


def _font(size: int, bold: bool = False, colour: str = style.INK) -> Options:
    return {"name": style.FONT, "size": size, "bold": bold, "color": colour}


def _height(rows: int) -> int:
    return _FRAME_HEIGHT + rows * (32 if rows <= 6 else 22 if rows <= 14 else 18) + 20 * (rows < 3)
