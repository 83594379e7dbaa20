"""Which frozen tasks can keep their station under today's inputs.

Finding no clash among them would not be enough: on a full line, a task that is let go often fits
nowhere before the frozen ones that follow it. So the first stations are really filled again.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import chain

import numpy as np

from xlplanner.planners.balancing.line import Line
from xlplanner.planners.balancing.problem import MOST_STATIONS, Problem


def displaced(problem: Problem, frozen: Mapping[str, int]) -> list[str]:
    """Station by station, the tasks that find no room. Those that rules hold there go first."""
    line = Line.of(problem)
    homes = {line.job_of[task]: station for task, station in frozen.items()}
    start = _Start(line, line.cycle(problem.limits.longest_cycle), homes)
    wanted, due = defaultdict(list), defaultdict(list)
    for task in problem.ordered:
        if task.id in frozen:
            wanted[frozen[task.id]].append(task.id)
    for job in line.order:
        if line.last[job] < MOST_STATIONS:
            due[line.last[job]].append(job)

    let_go: list[str] = []
    for station in sorted({*wanted, *due}):
        admitted = [start.admit(job, range(1, station + 1)) for job in due[station]]
        if let_go and not all(admitted):  # what was let go needs more room, to keep a rule
            return [task for at in sorted(wanted) if at >= frozen[let_go[0]] for task in wanted[at]]
        here = range(station, min(station, problem.limits.last_station) + 1)
        let_go += [name for name in wanted[station] if not start.admit(line.job_of[name], here)]
    return let_go


class _Start:
    """The first stations of a plan that keeps every rule."""

    def __init__(self, line: Line, cycle: int, homes: Mapping[int, int]) -> None:
        self._line, self._cycle, self._homes = line, cycle, homes
        self._order = np.array(line.order)
        self._stations = np.zeros(len(line), np.int64)  # 0 until it is placed
        self._loads: Counter[int] = Counter()

    def admit(self, job: int, stations: range) -> bool:
        """Put the job in one of `stations`, with all that must precede it, or change nothing."""
        if self._stations[job]:
            return int(self._stations[job]) in stations
        is_needed = self._line.precedes[:, job] & (self._stations == 0)
        placed: list[int] = []
        for one in (*self._order[is_needed[self._order]].tolist(), job):
            if not self._put(one, stations if one == job else range(1, stations.stop)):
                for other in placed:
                    self._loads[int(self._stations[other])] -= self._line.times[other]
                self._stations[placed] = 0
                return False
            placed.append(one)
        return True

    def _put(self, job: int, stations: range) -> bool:
        """In its own station if it can be, and otherwise in the first with room."""
        line, (first, last) = self._line, self._line.windows
        earliest = max(stations.start, first[job], *self._stations[list(line.before[job])])
        barred = set(self._stations[list(line.apart[job])].tolist())
        allowed, home = range(earliest, min(stations.stop, last[job] + 1)), self._homes.get(job, 0)
        for station in chain([home] if home in allowed else [], allowed):
            if station not in barred and self._loads[station] + line.times[job] <= self._cycle:
                self._stations[job] = station
                self._loads[station] += line.times[job]
                return True
        return False
