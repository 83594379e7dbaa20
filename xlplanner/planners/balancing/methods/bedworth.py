"""Bedworth's method: by level and then by duration, with exchanges before a station closes."""

from collections.abc import Iterator
from itertools import combinations

from xlplanner.planners.balancing.filling import (
    Attempt,
    Choice,
    Filling,
    first_listed,
)
from xlplanner.planners.balancing.line import Line
from xlplanner.planners.balancing.methods.goals import pursue, warm_up
from xlplanner.planners.balancing.ordering import depths
from xlplanner.planners.balancing.problem import Plan, Problem
from xlplanner.planners.balancing.words import results as words
from xlplanner.solving.outcome import Outcome
from xlplanner.solving.run import Run

__all__ = ["solve", "warm_up"]

_REACH = 12  # tasks on each side of an exchange that are looked at


def solve(problem: Problem, run: Run) -> Outcome[Plan]:
    return pursue(problem, run, balance)


def balance(line: Line, cycle: int, run: Run) -> Attempt:
    heights = depths(line.after)
    top = max(heights)
    levels = [top + 1 - height for height in heights]  # each task as late as it can be
    priority = sorted(range(len(line)), key=lambda job: (levels[job], -line.times[job]))
    filling, note = Filling(line, cycle, priority), None
    while True:
        filling.fill(first_listed)
        if filling.room and filling.left and run.is_over:
            note = words.CUT_SHORT
        elif filling.room and filling.left and _exchange(filling):
            continue
        if not filling.close():
            return filling.result(filling.ranking(words.LEVEL, levels), note)


def _exchange(filling: Filling) -> bool:
    """Make the exchange that fills the station most, and of those the simplest, if any helps."""
    options = _exchanges(filling)
    best = min(options, key=lambda one: (one[0], len(one[1]) + len(one[2])), default=None)
    if best is None or best[0] >= filling.room:
        return False
    _, leaving, entering = best
    for job in leaving:
        filling.take_back(job)
    rule = words.IN_PLACE_OF(tasks=[*map(filling.name, leaving)])
    filling.record(filling.candidates(), Choice(entering, rule))
    for job in entering:
        filling.put(job)
    return True


def _exchanges(filling: Filling) -> Iterator[tuple[int, tuple[int, ...], tuple[int, ...]]]:
    """One task for one or two, or two for one, with the idle time that would be left."""
    line = filling.line
    movable = [job for job in filling.load if line.windows[1][job] > filling.station][-_REACH:]
    for leaving in (*combinations(movable, 1), *combinations(movable, 2)):
        if any(
            filling.stations[j] and j not in leaving for job in leaving for j in line.after[job]
        ):
            continue
        for job in leaving:
            filling.take_back(job)
        for first in [job for job in filling.candidates() if job not in leaving][:_REACH]:
            yield filling.room - line.times[first], leaving, (first,)
            if len(leaving) == 1:
                filling.put(first)
                if others := [job for job in filling.candidates() if job not in leaving]:
                    second = max(others, key=line.times.__getitem__)
                    yield filling.room - line.times[second], leaving, (first, second)
                filling.take_back(first)
        for job in leaving:
            filling.put(job)
