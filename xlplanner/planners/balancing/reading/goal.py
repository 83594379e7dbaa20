"""What the settings ask for, and within which limits."""

import math

from xlplanner.catalogue import Text
from xlplanner.errors import Place
from xlplanner.planners.balancing import schema as declared
from xlplanner.planners.balancing.problem import Goal, Limits, exceeds
from xlplanner.planners.balancing.reading.times import Times
from xlplanner.planners.balancing.words import inputs as words
from xlplanner.tables.findings import Findings
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import Field
from xlplanner.tables.values import is_blank

_BY_DEMAND = (declared.DEMAND, declared.AVAILABLE)
_RANGES = (declared.LEAST_STATIONS, declared.SHORTEST_CYCLE, declared.LONGEST_CYCLE)
_WAYS_TO_ASK = ((declared.CYCLE,), _BY_DEMAND, (declared.STATIONS,), _RANGES)


class GoalReader:
    """A scenario or `--set` that asks in another way replaces the question, and does not add to it.

    So `--set stations=5` seeks the shortest cycle even if the sheet gives a cycle time.
    """

    def __init__(self, settings: Row, times: Times, findings: Findings) -> None:
        self._settings, self._times, self._findings = settings, times, findings
        ranks = [max(map(self._rank, way)) for way in _WAYS_TO_ASK]
        top = max(ranks)
        ways = (way for way, rank in zip(_WAYS_TO_ASK, ranks, strict=True) if rank == top)
        asked = [setting for way in ways for setting in way]
        if declared.STATIONS not in asked or self._rank(declared.MOST_STATIONS) >= top:
            asked.append(declared.MOST_STATIONS)
        self._given = [setting for setting in asked if self._rank(setting)]

    def _rank(self, setting: Field) -> int:
        """0 if it is blank. Otherwise 1 from the sheet, 2 from `--set` and 3 from a scenario."""
        cell = self._settings.cells[setting.key]
        if is_blank(cell):
            return 0
        return 1 if cell.place.sheet == self._settings.start.sheet else 3 if cell.place.cell else 2

    def read(self, mix_demand: float) -> tuple[Goal, Limits] | None:
        """None if the settings are faulty."""
        if any(self._settings[setting.key] is None for setting in self._given):
            return None
        errors = len(self._findings.errors)
        self._report_contradictions()
        cycle, place = self._cycle(mix_demand)
        if not self._given:
            self._findings.error(_no_goal(), self._settings.place(declared.CYCLE.key))
        if len(self._findings.errors) > errors:
            return None
        most_place = self._place(declared.MOST_STATIONS)
        if count := self._count(declared.STATIONS):
            return Goal.CYCLE, Limits(count, count, 0, cycle, self._place(declared.STATIONS), place)
        if cycle:
            most = self._count(declared.MOST_STATIONS)
            return Goal.STATIONS, Limits(1, most, 0, cycle, most_place, place)
        return Goal.EFFICIENCY, self._ranges()

    def _cycle(self, mix_demand: float) -> tuple[float | None, Place | None]:
        typed, available = self._time(declared.CYCLE), self._time(declared.AVAILABLE)
        has_demand = declared.DEMAND in self._given
        demand = self._settings[declared.DEMAND.key] if has_demand else mix_demand
        if typed and available and demand and exceeds(typed, available / demand):
            about = {"cycle": typed, "needed": available / demand, "unit": self._times.unit.symbol}
            self._findings.warn(words.DEMAND_NOT_MET(**about), self._place(declared.CYCLE))
        if typed:
            return typed, self._place(declared.CYCLE)
        if available and demand:
            return available / demand, self._place(declared.AVAILABLE)
        if available or has_demand:
            given, missing = _BY_DEMAND[:: 1 if has_demand else -1]
            text = words.NEEDS_ITS_PAIR(given=given.name, missing=missing.name)
            self._findings.error(text, self._place(given))
        return None, None

    def _ranges(self) -> Limits:
        """One station is always fully busy, so it is a choice only if asked for or needed."""
        shortest, longest = self._time(declared.SHORTEST_CYCLE), self._time(declared.LONGEST_CYCLE)
        most = self._count(declared.MOST_STATIONS)
        least = self._count(declared.LEAST_STATIONS) or min(1 if longest else 2, most or 2)
        places = self._place(declared.MOST_STATIONS), self._place(declared.LONGEST_CYCLE)
        return Limits(least, most, shortest or 0, longest, *places)

    def _report_contradictions(self) -> None:
        fixed = [one for one in self._given if one not in (*_RANGES, declared.MOST_STATIONS)]
        for ranged in (one for one in self._given if one in _RANGES and fixed):
            text = words.FIXED_AND_RANGED(fixed=fixed[0].name, ranged=ranged.name)
            self._findings.error(text, self._place(ranged))
        for least, most, value in (
            (declared.LEAST_STATIONS, declared.MOST_STATIONS, self._count),
            (declared.STATIONS, declared.MOST_STATIONS, self._count),
            (declared.SHORTEST_CYCLE, declared.LONGEST_CYCLE, self._time),
        ):
            if (low := value(least) or 0) > (high := value(most) or math.inf):
                text = words.RANGE_REVERSED(least=least.name, most=most.name, low=low, high=high)
                self._findings.error(text, self._place(least))

    def _count(self, setting: Field) -> int | None:
        return int(self._settings[setting.key]) if setting in self._given else None

    def _time(self, setting: Field) -> float | None:
        return self._times.in_row(self._settings, setting.key) if setting in self._given else None

    def _place(self, setting: Field) -> Place | None:
        return self._settings.place(setting.key) if setting in self._given else None


def _no_goal() -> Text:
    return words.NO_GOAL(
        cycle=declared.CYCLE.name,
        demand=declared.DEMAND.name,
        available=declared.AVAILABLE.name,
        stations=declared.STATIONS.name,
        least=declared.LEAST_STATIONS.name,
        most=declared.MOST_STATIONS.name,
    )
