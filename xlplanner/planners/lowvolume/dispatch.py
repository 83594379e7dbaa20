"""List scheduling: each task in turn starts as soon as it can. It needs no compiling."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from operator import gt, sub
from types import MappingProxyType

from xlplanner.planners.lowvolume.flow import flow_of, lead_times, order_shown_by, pass_through
from xlplanner.planners.lowvolume.line import Job, Line, Starts, Times
from xlplanner.planners.lowvolume.problem import Plan, Problem, Stay, Step, Unit

_NONE: Times = MappingProxyType({})


class Profile:
    """The operators who are free from each time until the next."""

    def __init__(self, times: list[int], free: list[tuple[int, ...]]) -> None:
        self._times, self._free = times, free

    def copy(self) -> "Profile":
        return Profile(self._times.copy(), self._free.copy())

    def first_fit(self, start: int, duration: int, needs: Sequence[int]) -> int:
        times, at = self._times, bisect_right(self._times, start) - 1
        while duration and at < len(times) and times[at] < start + duration:
            at += 1
            if any(map(gt, needs, self._free[at - 1])):
                start = times[at]
        return start

    def take(self, start: int, duration: int, needs: Sequence[int]) -> None:
        for at in range(self._split(start), self._split(start + duration)):
            self._free[at] = tuple(map(sub, self._free[at], needs))

    def _split(self, time: int) -> int:
        at = bisect_right(self._times, time)
        if self._times[at - 1] == time:
            return at - 1
        self._times.insert(at, time)
        self._free.insert(at, self._free[at - 1])
        return at


def list_schedule(
    job: Job,
    order: Iterable[int],
    release: int = 0,
    pinned: Times = _NONE,
    liked: Times = _NONE,
    not_before: Times = _NONE,
) -> list[int]:
    """`order` puts predecessors first.

    A task takes its `liked` start if it can. So does a `pinned` one, whose operators are set aside
    for it: it starts later only if its predecessors or the release leave no choice.
    """
    profile, starts, ends = Profile([0], [job.crew]), [0] * len(job), [0] * len(job)
    for task, start in pinned.items():
        profile.take(start, job.durations[task], job.needs[task])
    for task in order:
        duration, needs = job.durations[task], job.needs[task]
        ready = max(release, not_before.get(task, 0), *map(ends.__getitem__, job.after[task]))
        if task in pinned:
            start = max(ready, pinned[task])
        else:
            start = liked.get(task, -1)
            if start < ready or profile.first_fit(start, duration, needs) != start:
                start = profile.first_fit(ready, duration, needs)
            profile.take(start, duration, needs)
        starts[task], ends[task] = start, start + duration
    return starts


def by_time(job: Job, times: Times) -> list[int]:
    """Tasks in the order of `times`, each moved up as far as its successors need."""
    end = max(times.values(), default=0) + job.critical_path
    latest = [times.get(task, end - tail) for task, tail in enumerate(job.tails)]
    for task in reversed(range(len(job))):
        for other in job.before[task]:
            latest[task] = min(latest[task], latest[other] - job.durations[task])
    return sorted(range(len(job)), key=latest.__getitem__)


def quick_schedule(job: Job) -> Starts:
    """Longest way to go first."""
    return list_schedule(job, by_time(job, {}))


def unkept_pins(
    line: Line, order: Sequence[Unit], not_before: Mapping[Stay, Times]
) -> dict[Stay, list[Step]]:
    """Those that start late when the units go down the line with what the pins need done first."""
    unkept: dict[Stay, list[Step]] = {}

    def finish(unit: Unit, station: int, enters: float) -> float:
        stay, job = (unit, station), line.job(unit, station)
        pins, waits = line.pins.get(stay, _NONE), not_before.get(stay, _NONE)
        starts = list_schedule(job, by_time(job, pins), int(enters), pins, not_before=waits)
        if late := [at for at, start in pins.items() if starts[at] != start]:
            unkept[stay] = [line.problem.steps[stay][at] for at in late]
        return max(enters, job.end(starts))

    pass_through(line.problem, order, finish)
    return unkept


def units_that_pins_need(problem: Problem) -> Sequence[Unit]:
    """In their order. Where that is free, no unit without a pin need go before one with."""
    starts = problem.pinned_starts
    if not problem.chooses_order:
        return up_to_the_last_of(starts, problem.units)
    pinned = dict.fromkeys(step.unit for step in sorted(starts, key=starts.__getitem__))
    return order_shown_by(problem, starts, list(pinned))


def up_to_the_last_of(steps: Iterable[Step], order: Sequence[Unit]) -> Sequence[Unit]:
    """None of the steps waits for the units that follow."""
    units = {step.unit for step in steps}
    return order[: max((at for at, unit in enumerate(order, 1) if unit in units), default=0)]


def naive_plan(problem: Problem) -> Plan:
    """Units and tasks in the order that they were typed."""
    line = Line(problem)
    return line.plan(problem.units, line.timetable(problem.units, _as_typed(line)))


def naive_lead_times(line: Line) -> list[float]:
    """Those of `naive_plan`, in ticks."""
    return lead_times(flow_of(line.problem, line.problem.units, line.lengths(_as_typed(line))))


def _as_typed(line: Line) -> dict[Job, Starts]:
    return {job: list_schedule(job, range(len(job))) for job in line.distinct_jobs}
