"""A machine's calendar, between minutes on the wall clock and minutes of work."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta

DAY = 24 * 60
HORIZON = 3653 * DAY  # shifts are laid out for ten years

Span = tuple[float, float]

_NOISE = 1e-6


@dataclass(frozen=True)
class Shift:
    weekdays: frozenset[int]  # on which it begins; Monday is 0
    begins: float  # minutes after midnight
    ends: float  # on the next day, unless it is later than `begins`

    @property
    def minutes(self) -> float:
        return (self.ends - self.begins) % DAY or DAY


@dataclass(frozen=True, eq=False)
class Calendar:
    """Stretches of working time, of which the last never ends. Both clocks start at 0."""

    opens: Sequence[float] = (0.0,)
    worked: Sequence[float] = (0.0,)  # before each stretch

    @classmethod
    def of(cls, start: datetime, shifts: Sequence[Shift], closures: Iterable[Span]) -> "Calendar":
        """With no shifts, every hour is worked."""
        opens, worked, free = [], [0.0], 0.0
        for begins, ends in sorted([*_between_shifts(start, shifts), *closures]):
            if begins > free + _NOISE:
                opens.append(free)
                worked.append(worked[-1] + begins - free)
            free = max(free, ends)
        return cls([*opens, free], worked)

    def worked_by(self, moment: float) -> float:
        at = bisect_right(self.opens, moment) - 1
        if at < 0:
            return 0.0
        return self.worked[at] + min(moment - self.opens[at], self._length(at))

    def start_at(self, work: float) -> float:
        """When something starts that has `work` before it: after a pause, if one falls there."""
        at = max(0, bisect_right(self.worked, work + _NOISE) - 1)
        return self.opens[at] + max(0.0, work - self.worked[at])

    def end_at(self, work: float) -> float:
        """When `work` is done: before a pause, if one falls there."""
        at = max(0, bisect_left(self.worked, work - _NOISE) - 1)
        return self.opens[at] + work - self.worked[at]

    def stretches(self, start: float, end: float) -> Iterator[Span]:
        """The working time between two moments."""
        for at in range(max(0, bisect_right(self.opens, start) - 1), len(self.opens)):
            if self.opens[at] >= end:
                return
            span = max(start, self.opens[at]), min(end, self.opens[at] + self._length(at))
            if span[1] > span[0] + _NOISE:
                yield span

    def pauses(self, end: float) -> Iterator[Span]:
        """Those that are over before `end`."""
        closed = 0.0
        for opens, closes in self.stretches(0.0, end):
            if opens > closed:
                yield closed, opens
            closed = closes

    def _length(self, at: int) -> float:
        return self.worked[at + 1] - self.worked[at] if at + 1 < len(self.worked) else math.inf


def _between_shifts(start: datetime, shifts: Sequence[Shift]) -> Iterator[Span]:
    if not shifts:
        return
    midnight = (datetime.combine(start, time()) - start) / timedelta(minutes=1)
    in_order, closed = sorted(shifts, key=lambda shift: shift.begins), 0.0
    for day in range(-1, HORIZON // DAY + 8):  # yesterday's night shift may still be at work
        for shift in in_order:
            if (start.weekday() + day) % 7 in shift.weekdays:
                begins = midnight + day * DAY + shift.begins
                if begins > closed + _NOISE:
                    yield closed, begins
                closed = max(closed, begins + shift.minutes)
