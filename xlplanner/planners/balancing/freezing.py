"""Which frozen tasks can keep their station under today's inputs.

Finding no clash among them would not be enough: on a full line, a task that is let go often fits
nowhere before the frozen ones that follow it. So the first stations are really filled again.
"""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from xlplanner.planners.balancing.line import Line
from xlplanner.planners.balancing.problem import Problem


def displaced(problem: Problem, frozen: Mapping[str, int]) -> Iterator[str]:
    """Station by station, the tasks that find no room. Those that rules hold there go first."""
    line = Line.of(problem)
    start = _Start(line, line.cycle(problem.limits.longest_cycle))
    wanted: dict[int, list[str]] = {}
    for task in problem.ordered:
        if task.id in frozen:
            wanted.setdefault(frozen[task.id], []).append(task.id)
    due: dict[int, list[int]] = {}
    for job in line.order:
        due.setdefault(line.last[job], []).append(job)
    for station in range(1, max(wanted, default=0) + 1):
        is_on_the_line = station <= problem.limits.last_station
        for job in due.get(station, ()):
            if frozen.keys().isdisjoint(line.tasks[job]):  # a failure is for the search to judge
                start.admit(job, range(1, station + 1))
        for name in wanted.get(station, ()):
            if not (is_on_the_line and start.admit(line.job_of[name], range(station, station + 1))):
                yield name


class _Start:
    """The first stations of a plan that keeps every rule."""

    def __init__(self, line: Line, cycle: int) -> None:
        self._line, self._cycle, self._order = line, cycle, np.array(line.order)
        self._stations = np.zeros(len(line), np.int64)  # 0 until it is placed
        self._loads: Counter[int] = Counter()

    def admit(self, job: int, stations: range) -> bool:
        """Put the job in one of `stations`, with all that must precede it, or change nothing."""
        if self._stations[job]:
            return int(self._stations[job]) in stations
        is_needed = self._line.precedes[:, job] & (self._stations == 0)
        placed: list[int] = []
        for one in (*self._order[is_needed[self._order]].tolist(), job):
            if not self._put_early(one, stations if one == job else range(1, stations.stop)):
                for other in placed:
                    self._loads[int(self._stations[other])] -= self._line.times[other]
                self._stations[placed] = 0
                return False
            placed.append(one)
        return True

    def _put_early(self, job: int, stations: range) -> bool:
        line, (first, last) = self._line, self._line.windows
        earliest = max(stations.start, first[job], *self._stations[list(line.before[job])])
        barred = set(self._stations[list(line.apart[job])].tolist())
        for station in range(earliest, min(stations.stop, last[job] + 1)):
            if station not in barred and self._loads[station] + line.times[job] <= self._cycle:
                self._stations[job] = station
                self._loads[station] += line.times[job]
                return True
        return False
