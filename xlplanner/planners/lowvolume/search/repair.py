"""Passing the units down the line once, around what is pinned and near the earlier plan."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from xlplanner.planners.lowvolume.dispatch import by_time, list_schedule
from xlplanner.planners.lowvolume.flow import lead_times, pass_through
from xlplanner.planners.lowvolume.line import Job, Starts, Times, Timetable
from xlplanner.planners.lowvolume.problem import Stay, Step, Unit
from xlplanner.planners.lowvolume.search.job_model import shorten
from xlplanner.planners.lowvolume.search.schedules import Schedules
from xlplanner.solving.run import Run

_EFFORT = 0.05  # of CP-SAT, on a stay that is partly pinned


@dataclass(frozen=True)
class Attempt:
    order: Sequence[Unit]
    timetable: Timetable
    unkept: Sequence[Step]  # pins
    lead_time: int
    excess: int  # over the window
    cost: float  # lead times and the price of moves, in the user's unit

    @property
    def rank(self) -> tuple[int, int, float]:
        return len(self.unkept), self.excess, self.cost


@dataclass(frozen=True)
class _Arrival:
    """A unit that enters a station, and what its tasks there are asked to keep."""

    job: Job
    enters: int
    pins: Times
    earlier: Times
    not_before: Times  # only where that is after it enters

    def scheduled(self, sequence: Times, liked: Times | None = None) -> Starts:
        order = by_time(self.job, sequence)
        return list_schedule(self.job, order, self.enters, self.pins, liked or {}, self.not_before)


class Repairer:
    def __init__(self, schedules: Schedules, not_before: Mapping[Stay, Times]) -> None:
        self._schedules, self._line, self._not_before = schedules, schedules.line, not_before

    def attempt(self, order: Sequence[Unit], haste: float, run: Run) -> Attempt:
        """At each station, finishing one unit of time sooner is worth `haste`."""
        timetable: dict[Stay, Starts] = {}

        def finish(unit: Unit, station: int, enters: float) -> float:
            arrival = self._arrival((unit, station), enters)
            starts = timetable[unit, station] = self._best(arrival, haste, run)
            return max(enters, arrival.job.end(starts))

        times = lead_times(pass_through(self._line.problem, order, finish))
        return self._judged(order, timetable, times)

    def tightened(self, order: Sequence[Unit], loose: Timetable) -> Attempt:
        """Start sooner whatever nothing holds in place: a model leaves slack where it is free."""
        timetable: dict[Stay, Starts] = {}

        def finish(unit: Unit, station: int, enters: float) -> float:
            arrival, given = self._arrival((unit, station), enters), loose[unit, station]
            priced = arrival.earlier if self._line.problem.move_price else {}
            unmoved = {at: start for at, start in priced.items() if given[at] == start}
            held = replace(arrival, pins={**unmoved, **arrival.pins})
            starts = timetable[unit, station] = held.scheduled(dict(enumerate(given)))
            return max(enters, arrival.job.end(starts))

        times = lead_times(pass_through(self._line.problem, order, finish))
        return self._judged(order, timetable, times)

    def _arrival(self, stay: Stay, enters: float) -> _Arrival:
        line, earliest = self._line, self._not_before.get(stay, {})
        return _Arrival(
            line.job(*stay),
            int(enters),
            pins=line.pins.get(stay, {}),
            earlier=line.earlier.get(stay, {}),
            not_before={at: time for at, time in earliest.items() if time > enters},
        )

    def _best(self, arrival: _Arrival, haste: float, run: Run) -> Starts:
        job, pins, price = arrival.job, arrival.pins, self._line.problem.move_price

        def rank(starts: Starts) -> tuple[int, float, int, int]:
            moved, end = _differing(starts, arrival.earlier), job.end(starts)
            return (
                _differing(starts, pins),
                haste * self._line.time(end) + price * moved,
                end,
                moved,
            )

        best = min(self._options(arrival), key=rank)
        if 0 < len(pins) < len(job) and (haste or _differing(best, pins)):
            return min(best, self._exact(arrival, best, run) or best, key=rank)
        return best

    def _options(self, arrival: _Arrival) -> Iterator[Starts]:
        job, pins, earlier = arrival.job, arrival.pins, arrival.earlier
        begins = max(arrival.not_before.values(), default=arrival.enters)
        shortest = [begins + start for start in self._schedules[job].starts]
        if earlier:
            yield arrival.scheduled(earlier, liked=earlier)
        if not pins:
            yield shortest
        if (pins or arrival.not_before) and (len(pins) < len(job) or not earlier):
            for sequence in (pins, earlier, {**dict(enumerate(shortest)), **pins}):
                yield arrival.scheduled(sequence)

    def _exact(self, arrival: _Arrival, best: Starts, run: Run) -> Starts | None:
        """A schedule that keeps the pins and, if `best` does too, is shorter."""
        job, enters = arrival.job, arrival.enters
        if min(arrival.pins.values()) < enters:
            return None
        pinned = {at: start - enters for at, start in arrival.pins.items()}
        not_before = {at: start - enters for at, start in arrival.not_before.items()}
        given = pinned | not_before
        length = job.end(best) - enters
        if _differing(best, arrival.pins):
            length = max(given.values()) + sum(job.durations) + 1
        least = max(self._schedules[job].bound, *(t + job.tails[at] for at, t in given.items()))
        found, _ = shorten(job, least, length, _EFFORT, run, pinned, not_before)
        return None if found is None else [enters + start for start in found]

    def _judged(
        self, order: Sequence[Unit], timetable: Timetable, times: Sequence[float]
    ) -> Attempt:
        line, problem = self._line, self._line.problem
        moved = sum(_differing(timetable[stay], own) for stay, own in line.earlier.items())
        unkept = [
            problem.steps[stay][at]
            for stay, own in line.pins.items()
            for at, start in own.items()
            if timetable[stay][at] != start
        ]
        cost = line.time(sum(times)) + problem.move_price * moved
        return Attempt(order, timetable, unkept, int(times[-1]), line.excess(times[-1]), cost)


def _differing(starts: Starts, wanted: Times) -> int:
    return sum(starts[task] != start for task, start in wanted.items())
