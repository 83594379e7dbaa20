"""Passing the units down the line once, around what is pinned and near the earlier plan."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from xlplanner.planners.lowvolume.dispatch import by_time, list_schedule
from xlplanner.planners.lowvolume.flow import lead_times, pass_through
from xlplanner.planners.lowvolume.line import Job, Starts, Timetable
from xlplanner.planners.lowvolume.problem import Step, Unit
from xlplanner.planners.lowvolume.search.schedules import Schedules
from xlplanner.solving.run import Run

Times = Mapping[int, int]  # of some of a job's tasks

_EFFORT = 0.05  # of CP-SAT, on a visit that is partly pinned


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


class Repairer:
    def __init__(self, schedules: Schedules) -> None:
        self._schedules, self._line = schedules, schedules.line
        problem, by_visit = self._line.problem, self._line.by_visit
        starts = {step: pin.start or 0 for step, pin in problem.pins.items()}
        self.pins = by_visit(starts)
        self.earlier = by_visit(problem.previous.starts) if problem.previous else {}

    def attempt(self, order: Sequence[Unit], haste: float, run: Run) -> Attempt:
        """At each visit, finishing one unit of time sooner is worth `haste`."""
        timetable: dict[tuple[Unit, int], Starts] = {}
        price = self._line.problem.move_price

        def finish(unit: Unit, station: int, enters: float) -> float:
            visit, job = (unit, station), self._line.jobs[unit.model][station]
            pins, earlier = self.pins.get(visit, {}), self.earlier.get(visit, {})

            def rank(starts: Starts) -> tuple[int, float, int, int]:
                moved, end = _differing(starts, earlier), job.end(starts)
                cost = haste * self._line.time(end) + price * moved
                return _differing(starts, pins), cost, end, moved

            best = min(self._options(job, int(enters), pins, earlier), key=rank)
            if 0 < len(pins) < len(job) and (haste or _differing(best, pins)):
                best = min([best, *self._exact(job, int(enters), pins, best, run)], key=rank)
            timetable[visit] = best
            return max(enters, job.end(best))

        pass_through(self._line.problem, order, finish)
        return self.judged(order, timetable)

    def _options(self, job: Job, enters: int, pins: Times, earlier: Times) -> Iterator[Starts]:
        best = [enters + start for start in self._schedules[job].starts]
        if earlier:
            yield list_schedule(job, by_time(job, earlier), enters, pins, liked=earlier)
        if not pins:
            yield best
        elif len(pins) < len(job) or not earlier:
            for times in (pins, earlier, dict(enumerate(best)) | dict(pins)):
                yield list_schedule(job, by_time(job, times), enters, pins)

    def _exact(self, job: Job, enters: int, pins: Times, best: Starts, run: Run) -> list[Starts]:
        from xlplanner.planners.lowvolume.search.job_model import shorten

        if min(pins.values()) < enters:
            return []
        pinned = {task: start - enters for task, start in pins.items()}
        length = job.end(best) - enters
        if _differing(best, pins):
            length = max(pinned.values()) + sum(job.durations) + 1
        least = max(self._schedules[job].bound, *(t + job.tails[at] for at, t in pinned.items()))
        found, _ = shorten(job, least, length, _EFFORT, run, pinned)
        return [] if found is None else [[enters + start for start in found]]

    def tightened(self, order: Sequence[Unit], loose: Timetable) -> Attempt:
        """Start sooner whatever nothing holds in place: a model leaves slack where it is free."""
        timetable: dict[tuple[Unit, int], Starts] = {}

        def finish(unit: Unit, station: int, enters: float) -> float:
            visit, job = (unit, station), self._line.jobs[unit.model][station]
            earlier = self.earlier.get(visit, {}) if self._line.problem.move_price else {}
            held = {at: t for at, t in earlier.items() if loose[visit][at] == t}
            held |= self.pins.get(visit, {})
            sequence = by_time(job, dict(enumerate(loose[visit])))
            timetable[visit] = list_schedule(job, sequence, int(enters), held)
            return max(enters, job.end(timetable[visit]))

        pass_through(self._line.problem, order, finish)
        return self.judged(order, timetable)

    def judged(self, order: Sequence[Unit], timetable: Timetable) -> Attempt:
        line, problem = self._line, self._line.problem

        def finish(unit: Unit, station: int, enters: float) -> float:
            return max(enters, line.jobs[unit.model][station].end(timetable[unit, station]))

        times = lead_times(pass_through(problem, order, finish))
        moved = sum(_differing(timetable[visit], own) for visit, own in self.earlier.items())
        unkept = [
            problem.steps(*visit)[at]
            for visit, own in self.pins.items()
            for at, start in own.items()
            if timetable[visit][at] != start
        ]
        cost = line.time(sum(times)) + problem.move_price * moved
        return Attempt(order, timetable, unkept, int(times[-1]), line.excess(times[-1]), cost)


def _differing(starts: Starts, wanted: Times) -> int:
    return sum(starts[task] != start for task, start in wanted.items())
