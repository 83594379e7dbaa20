"""Cutting a Gantt into panels that a stacked bar chart can draw."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta

from xlplanner.report.model import Bar, Gantt, Paint

PLOT_WIDTH = 900  # pixels, about
MOST_IN_LEGEND = 24

_MOST_PIECES = 253 - MOST_IN_LEGEND  # a chart holds 255 series
_MOST_ROWS = 20
_MOST_PERIODS = 40
_LEGIBLE_BAR = 84  # pixels
_MOST_TICKS = 16
_HOUR, _DAY = timedelta(hours=1), timedelta(days=1)
_TICKS = (*(n * _HOUR for n in (1, 2, 3, 6, 12)), *(n * _DAY for n in (1, 2, 7, 14, 28, 91, 364)))


@dataclass(frozen=True)
class Piece:
    """A bar, or with no paint the gap before one."""

    length: timedelta
    paint: Paint | None = None
    label: str = ""


@dataclass(frozen=True)
class Panel:
    start: datetime
    end: datetime
    tick: timedelta
    rows: Sequence[tuple[str, Sequence[Piece]]]
    is_part: bool = False
    is_simplified: bool = False

    @property
    def fits(self) -> bool:
        return all(len(pieces) <= _MOST_PIECES for _, pieces in self.rows)


def panels(gantt: Gantt) -> list[Panel]:
    bars = [bar for _, row in gantt.rows for bar in row]
    first, last = min(bar.start for bar in bars), max(bar.end for bar in bars)
    whole = last - first
    if gantt.overview:
        return [_overview(gantt, *_axis(first, last))]

    labelled = sorted((bar.end - bar.start).total_seconds() for bar in bars if bar.label)
    short = labelled[len(labelled) // 5] if labelled else math.inf
    legible = min(whole.total_seconds(), short * PLOT_WIDTH / _LEGIBLE_BAR)
    period = max(timedelta(seconds=legible), whole / _MOST_PERIODS)
    groups = [gantt.rows[at : at + _MOST_ROWS] for at in range(0, len(gantt.rows), _MOST_ROWS)]
    found = []
    for start, end, tick in _periods(first, last, period):
        for rows in groups:
            found += _split_to_fit(rows, start, end, tick, is_part=period < whole)
    return found


def _axis(first: datetime, last: datetime) -> tuple[datetime, datetime, timedelta]:
    """Round limits around a period, and the step between its labels."""
    tick = _tick_for(last - first)
    midnight, step = datetime.combine(first.date(), time()), min(tick, _DAY)
    start = midnight + (first - midnight) // step * step
    return start, start + max(1, math.ceil((last - start) / step)) * step, tick


def _tick_for(length: timedelta) -> timedelta:
    def most(tick: timedelta) -> int:
        return _MOST_TICKS if tick >= _DAY else _MOST_TICKS // 2 + 2  # hours make longer labels

    return next((tick for tick in _TICKS if length / tick <= most(tick)), _TICKS[-1])


def _periods(
    first: datetime, last: datetime, length: timedelta
) -> Iterator[tuple[datetime, datetime, timedelta]]:
    if length >= last - first:
        yield _axis(first, last)
        return
    start, _, tick = _axis(first, first + length)
    step = _DAY if length > 2 * _DAY else tick
    length = math.ceil((last - start) / math.ceil((last - first) / length) / step) * step
    while start < last:
        yield start, start + length, _tick_for(length)
        start += length


def _split_to_fit(
    rows: Sequence[tuple[str, Sequence[Bar]]],
    start: datetime,
    end: datetime,
    tick: timedelta,
    is_part: bool,
) -> list[Panel]:
    panel = Panel(start, end, tick, [(n, _pieces(bars, start, end)) for n, bars in rows], is_part)
    if panel.fits:
        return [panel] if any(pieces for _, pieces in panel.rows) else []
    middle, tick = start + (end - start) / 2, _tick_for((end - start) / 2)
    return _split_to_fit(rows, start, middle, tick, True) + _split_to_fit(
        rows, middle, end, tick, True
    )


def _overview(gantt: Gantt, start: datetime, end: datetime, tick: timedelta) -> Panel:
    rows = [(name, _joined(_pieces(bars, start, end), timedelta())) for name, bars in gantt.rows]
    panel, shortest = Panel(start, end, tick, rows), (end - start) / PLOT_WIDTH / 2
    while not panel.fits:
        rows = [(name, _joined(pieces, shortest)) for name, pieces in rows]
        panel, shortest = Panel(start, end, tick, rows, is_simplified=True), shortest * 1.5
    return panel


def _pieces(bars: Sequence[Bar], start: datetime, end: datetime) -> list[Piece]:
    pieces, reached = [], start
    for bar in bars:
        begins, ends = max(bar.start, reached), min(bar.end, end)
        if ends > begins:
            if begins - reached > timedelta(seconds=1):
                pieces.append(Piece(begins - reached))
                reached = begins
            pieces.append(Piece(ends - reached, bar.paint, bar.label))
            reached = ends
    return pieces


def _joined(pieces: Sequence[Piece], shortest: timedelta) -> list[Piece]:
    """Join neighbours that look alike, and let each piece swallow the very short ones after it."""
    joined: list[Piece] = []
    for piece in pieces:
        last = joined[-1] if joined else None
        if last and (
            piece.length < shortest or (last.paint, last.label) == (piece.paint, piece.label)
        ):
            joined[-1] = replace(last, length=last.length + piece.length)
        else:
            joined.append(piece)
    return joined
