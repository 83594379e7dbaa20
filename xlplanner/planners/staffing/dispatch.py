"""The simple plan: each unit moves on as soon as it can, and the oldest is served first."""

from xlplanner.planners.staffing.plan import Roster
from xlplanner.planners.staffing.problem import Problem, Visit
from xlplanner.planners.staffing.timing import Network


def dispatch(problem: Problem) -> Roster | None:
    """None if the last unit is not done inside the window."""
    line = _Line(problem)
    for period in range(len(problem.periods)):
        line.move_units(period)
        line.work(period)
        if line.times[-1]:
            return Roster(line.network, line.times, line.crews).completed()
    return None


class _Line:
    def __init__(self, problem: Problem) -> None:
        self._problem, self.network = problem, Network(problem)
        stations = range(len(problem.stations))
        self.times = [0] * self.network.size
        self.crews = [[0] * len(problem.periods) for _ in stations]
        self._feeders = [[j for j in stations if problem.following[j] == at] for at in stations]
        self._spare = list(problem.available)
        self._next_unit = [0 for _ in stations]
        self._held: dict[int, Visit] = {}  # by station, as are the two below
        self._ready: dict[int, int] = {}  # when the set-up ends
        self._left: dict[int, int] = {}  # operator-periods, until the work is done

    def move_units(self, period: int) -> None:
        problem = self._problem
        for station in reversed(range(len(problem.stations))):
            unit, feeders = self._next_unit[station], self._feeders[station]
            if station in self._held or unit == len(problem.units):
                continue
            if any(feeder not in self._held or feeder in self._left for feeder in feeders):
                continue
            visit = problem.visit(unit, station)
            setup = range(period, min(period + visit.setup_periods, len(self._spare)))
            if any(self._spare[at] < visit.setup_crew for at in setup):
                continue
            for at in setup:
                self._spare[at] -= visit.setup_crew
            for feeder in feeders:
                del self._held[feeder]
            self._held[station], self._ready[station] = visit, period + visit.setup_periods
            self._left[station] = problem.labour.fewest(visit)
            self._next_unit[station] += 1
            self.times[self.network.events(visit)[0]] = period

    def work(self, period: int) -> None:
        stations = self._problem.stations
        for station in sorted(self._left, key=lambda at: (self._held[at].unit, at)):
            if period < self._ready[station]:
                continue
            crew = min(self._left[station], stations[station].most_operators, self._spare[period])
            self.crews[station][period] = crew
            self._spare[period] -= crew
            self._left[station] -= crew
            if not self._left[station]:
                del self._left[station]
                if station == len(stations) - 1:
                    self.times[self.network.events(self._held.pop(station))[1]] = period + 1
