"""The frame that the heuristics share: open a station, fill it from its candidates, close it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from xlplanner.catalogue import Text
from xlplanner.planners.balancing.line import Line, Stations
from xlplanner.planners.balancing.outcomes import Ranking, Step
from xlplanner.planners.balancing.problem import MOST_STATIONS
from xlplanner.planners.balancing.words import results as words

_MOST_LISTED = 13  # candidates in a step: one more than a message shows


@dataclass(frozen=True)
class Attempt:
    """What a method makes of one cycle."""

    stations: Stations | None  # None when zoning led it to a dead end
    steps: Sequence[Step] = ()
    ranking: Ranking | None = None
    bound: int = 0  # on the stations, if it proved one
    legend: Text | None = None  # of the steps
    note: Text | None = None  # why the method did not run its course


@dataclass(frozen=True)
class Choice:
    jobs: Sequence[int]
    rule: Text | str = ""
    marks: dict[int, str] = field(default_factory=dict)  # shown after each candidate


class Filling:
    """A plan in the making. Candidates come in the order of `priority`."""

    def __init__(self, line: Line, cycle: int, priority: Sequence[int] | None = None) -> None:
        self.line, self.cycle, self.room, self.station = line, cycle, cycle, 1
        self.stations, self.left = [0] * len(line), len(line)
        self.load: list[int] = []
        self.steps: list[Step] = []
        self._jobs = np.array(priority or range(len(line)))
        self._rank = self._jobs.argsort().tolist()
        self._times, self._first = (np.array(one)[self._jobs] for one in (line.times, line.first))
        self._waiting = np.array([len(line.before[job]) for job in self._jobs])
        self._grain = float(line.grain.size)

    def candidates(self, in_next_station: bool = False) -> list[int]:
        fit = (self._waiting == 0) & (self._times <= (self.cycle if in_next_station else self.room))
        if self.line.has_windows:
            fit &= self._first <= self.station + in_next_station
        jobs: list[int] = self._jobs[fit].tolist()
        if self.line.is_zoned and not in_next_station:
            barred = {other for job in self.load for other in self.line.apart[job]}
            return [job for job in jobs if job not in barred]
        return jobs

    def put(self, job: int) -> None:
        self.load.append(job)
        self._shift(job, 1)

    def take_back(self, job: int) -> None:
        self.load.remove(job)
        self._shift(job, -1)

    def _shift(self, job: int, sign: int) -> None:
        self.stations[job] = self.station if sign > 0 else 0
        self.room, self.left = self.room - sign * self.line.times[job], self.left - sign
        self._waiting[self._rank[job]] += sign  # a placed job waits for ever
        for later in self.line.after[job]:
            self._waiting[self._rank[later]] -= sign

    def fill(self, choose: Callable[["Filling", list[int]], Choice], recorded: bool = True) -> None:
        """Of the candidates, those that a rule ties to the earliest station go first."""
        last = self.line.windows[1]
        while candidates := self.candidates():
            if self.line.has_windows:
                soonest = min(last[job] for job in candidates)
                candidates = [job for job in candidates if last[job] == soonest]
            choice = choose(self, candidates)
            if recorded:
                self.record(candidates, choice)
            for job in choice.jobs:
                self.put(job)

    def record(self, candidates: Sequence[int], choice: Choice) -> None:
        listed = [self.name(job) + choice.marks.get(job, "") for job in candidates[:_MOST_LISTED]]
        time = sum(self.line.times[job] for job in choice.jobs) * self._grain
        chosen = [*map(self.name, choice.jobs)]
        self.steps.append(
            Step(self.station, self.room * self._grain, listed, chosen, time, choice.rule)
        )

    def name(self, job: int) -> str:
        return "+".join(self.line.tasks[job])

    def close(self) -> bool:
        """Whether there is more to place, and another station to place it in."""
        self.steps.append(Step(self.station, self.room * self._grain, ()))
        self.station, self.room, self.load = self.station + 1, self.cycle, []
        return bool(self.left) and self.station <= MOST_STATIONS

    def result(self, ranking: Ranking | None = None, note: Text | None = None) -> Attempt:
        is_sound = not self.left and self.line.allows(self.stations, self.cycle)
        return Attempt(self.stations if is_sound else None, self.steps, ranking, note=note)

    def ranking(self, name: Text, figures: Sequence[float]) -> Ranking:
        times = self.line.times
        rows = [(self.name(j), times[j] * self._grain, figures[j]) for j in self._jobs.tolist()]
        return Ranking(name, rows)


def first_listed(_: Filling, candidates: list[int]) -> Choice:
    return Choice(candidates[:1])


def first_fit(line: Line, cycle: int, priority: Sequence[int] | None = None) -> Filling:
    filling = Filling(line, cycle, priority)
    filling.fill(first_listed)
    while filling.close():
        filling.fill(first_listed)
    return filling


def by_positional_weight(line: Line, cycle: int) -> Attempt:
    """Helgeson and Birnie's method. Of equal weights, the earlier row wins."""
    weights = line.positional_weights
    filling = first_fit(line, cycle, sorted(range(len(line)), key=lambda job: -weights[job]))
    return filling.result(filling.ranking(words.WEIGHT, [*map(line.grain.figure, weights)]))
