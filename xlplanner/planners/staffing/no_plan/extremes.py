"""How early and how late the work can be, if every station may have all of a period's operators.

Unlike the network's moments, these count days off and periods with too few for a full station.
"""

from bisect import bisect_left, bisect_right

import numpy as np
from numpy.typing import NDArray

from xlplanner.planners.staffing.problem import Visit
from xlplanner.planners.staffing.timing import Network

Curve = NDArray[np.int64]  # operator-periods, by moment


class Extremes:
    def __init__(self, network: Network) -> None:
        self._network, self._problem = network, network.problem
        self._available = np.array(self._problem.available, np.int64)
        self._count = len(self._available)
        # By station: the operator-periods that it can have had by each moment
        self._room = [
            _added_up(np.minimum(self._available, station.most_operators)).tolist()
            for station in self._problem.stations
        ]
        self._starts: dict[tuple[int, int], list[int]] = {}

    def most_done(self) -> Curve | Visit:
        """The needed work that can be over by each moment, or the first visit that cannot end."""
        network, times = self._network, [0] * self._network.size
        used = np.zeros(self._count, np.int64)
        for visit in self._problem.visits:
            enters, leaves = network.events(visit)
            room, starts = self._room[visit.station], self._setup_starts(visit)
            vacated = times[leaves - network.events_per_unit] if visit.unit else 0
            at = bisect_left(starts, max(times[enters], vacated))
            if at == len(starts):
                return visit
            times[enters], ready = starts[at], starts[at] + visit.setup_periods
            enough = room[ready] + self._problem.labour.fewest(visit)
            end = max(ready + 1, bisect_left(room, enough))
            if end > self._count:
                return visit
            times[leaves] = max(times[leaves], end)
            used[times[enters] : ready] += visit.setup_crew
            used[ready:end] += np.diff(np.minimum(room[ready : end + 1], enough))
        return _added_up(used)

    def least_done(self) -> Curve:
        """The work that must be over by each moment. Every visit must be able to end."""
        network, times = self._network, [self._count] * self._network.size
        used = np.zeros(self._count, np.int64)
        for visit in reversed(self._problem.visits):
            enters, leaves = network.events(visit)
            room, starts, end = self._room[visit.station], self._setup_starts(visit), times[leaves]
            unneeded = room[end] - self._problem.labour.fewest(visit)
            ready = min(end, bisect_right(room, unneeded)) - 1
            latest = min(times[enters], ready - visit.setup_periods)
            times[enters] = start = starts[bisect_right(starts, latest) - 1]
            if visit.unit:
                vacated = leaves - network.events_per_unit
                times[vacated] = min(times[vacated], start)
            used[start : start + visit.setup_periods] += visit.setup_crew
            used[ready:end] += np.diff(np.maximum(room[ready : end + 1], unneeded))
        return _added_up(used)

    def _setup_starts(self, visit: Visit) -> list[int]:
        """The periods from which its crew is there for the whole set-up, with one left for work."""
        length, crew = key = visit.setup_periods, visit.setup_crew
        if key not in self._starts:
            too_few = _added_up(self._available < crew)[:-1]
            is_clear = too_few[length:] == too_few[: len(too_few) - length]
            self._starts[key] = np.flatnonzero(is_clear).tolist()
        return self._starts[key]


def _added_up(by_period: NDArray[np.int64] | NDArray[np.bool_]) -> Curve:
    return np.concatenate(([0], by_period.cumsum()))
