"""A day as arrays for the search, in working time.

Tasks that are tied back to back form a block, which starts as one. A task has a seat for each
person that it needs.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from xlplanner.planners.crews.counting import Schedule
from xlplanner.planners.crews.problem import Day
from xlplanner.planners.crews.windows import earliest_starts, lags, latest_starts
from xlplanner.solving.kernels import Ints, Records

NOBODY = -1


def _record(names: str) -> np.dtype[np.void]:
    return np.dtype([(name, np.int64) for name in names.split()])


_BLOCK = _record("first_part end_part first_lag end_lag release deadline length previous movers")
_PART = _record("task offset duration station first_seat end_seat")
_LAG = _record("block length")


class Model(NamedTuple):
    blocks: Records  # `movers` is how many of its tasks move if it leaves its `previous` start
    parts: Records
    lags: Records
    pinned: Ints  # the worker in each seat, or NOBODY
    travel: Ints  # by destination, then origin; the last origin is nowhere, where people start
    pause_start: int
    pause_length: int


class Solution(NamedTuple):
    starts: Ints  # of the blocks
    seats: Ints  # workers are numbered from 0, with the pinned people first


class Blocks:
    def __init__(self, day: Day) -> None:
        self._day = day
        earliest, latest = earliest_starts(day), latest_starts(day)
        groups = _tied(day, earliest, latest)
        working = day.pause.working
        ends = [0, *accumulate(day.tasks[number].people for group in groups for number in group)]
        parts: list[tuple[float, ...]] = []
        self._block_of, offsets = {}, {}
        for block, group in enumerate(groups):
            for number in group:
                task, seats = day.tasks[number], ends[len(parts) : len(parts) + 2]
                self._block_of[number] = block
                offsets[number] = working(earliest[number]) - working(earliest[group[0]])
                parts.append((number, offsets[number], task.duration, task.station, *seats))

        waits: list[tuple[int, float]] = []
        blocks, first_part = [], 0
        for block, group in enumerate(groups):
            own = [
                (self._block_of[i], offsets[i] + day.tasks[i].duration - offsets[j])
                for j in group
                for i in day.tasks[j].after
                if self._block_of[i] != block
            ]
            spans = first_part, first_part + len(group), len(waits), len(waits) + len(own)
            release = working(earliest[group[0]])
            deadline = min(working(latest[j]) - offsets[j] for j in group)
            length = max(offsets[j] + day.tasks[j].duration for j in group)
            were = [
                working(was.start) - offsets[j] for j in group if (was := day.tasks[j].previous)
            ]
            previous = max(were, key=were.count, default=0)
            blocks.append((*spans, release, deadline, length, previous, were.count(previous)))
            waits, first_part = waits + own, first_part + len(group)

        pinned = [
            day.pinned_people.index(person) if person else NOBODY
            for task in (day.tasks[number] for group in groups for number in group)
            for person in task.pinned_team or [0] * task.people
        ]
        travel = np.array([*day.travel, [0] * len(day.travel)], np.int64)
        self.model = Model(
            np.array(blocks, _BLOCK),
            np.array(parts, _PART),
            np.array(waits, _LAG),
            np.array(pinned, np.int64),
            np.ascontiguousarray(travel.T),
            int(day.pause.start),
            int(day.pause.length),
        )
        self._parts = self.model.parts.tolist()

    def solution(self, schedule: Schedule) -> Solution:
        """The schedule may break rules, and its teams may be missing."""
        pinned = self._day.pinned_people
        others = sorted({person for team in schedule.teams for person in team} - set(pinned))
        workers = {person: worker for worker, person in enumerate([*pinned, *others])}
        starts = np.zeros(len(self.model.blocks), np.int64)
        seats = np.full_like(self.model.pinned, NOBODY)
        for task, offset, _, _, first, end in self._parts[::-1]:
            starts[self._block_of[task]] = self._day.pause.working(schedule.starts[task]) - offset
            if len(schedule.teams[task]) == end - first:
                seats[first:end] = [workers[person] for person in schedule.teams[task]]
        return Solution(starts, seats)

    def schedule(self, solution: Solution) -> Schedule:
        pinned, starts, seats = self._day.pinned_people, *(one.tolist() for one in solution)
        others = (person for person in range(1, max(seats) + 2) if person not in pinned)
        people = [*pinned, *others]
        placed = [
            (
                self._day.pause.resumed(starts[self._block_of[task]] + offset),
                tuple(sorted(people[worker] for worker in seats[first:end])),
            )
            for task, offset, _, _, first, end in sorted(self._parts)
        ]
        return Schedule(*zip(*placed, strict=True))

    def order(self, solution: Solution) -> list[int]:
        """Blocks by their start, but after their predecessors and in the order of each round."""
        starts, seats = (one.tolist() for one in solution)
        rounds = defaultdict(list)
        for task, offset, _, _, first, end in self._parts:
            for worker in set(seats[first:end]) - {NOBODY}:
                rounds[worker].append((starts[self._block_of[task]] + offset, self._block_of[task]))
        steps = {(a[1], b[1]) for one in rounds.values() for a, b in pairwise(sorted(one))}
        tasks = enumerate(self._day.tasks)
        musts = {(self._block_of[i], self._block_of[j]) for j, task in tasks for i in task.after}
        return _sorted(starts, musts, steps)


def _sorted(
    starts: Sequence[int], musts: set[tuple[int, int]], wishes: set[tuple[int, int]]
) -> list[int]:
    """A topological order. A wish gives way only in a loop: two blocks woven into each other."""
    waiting, later = [[0, 0] for _ in starts], defaultdict(list)
    for kind, arcs in enumerate((musts, wishes)):
        for first, second in arcs:
            if first != second:
                waiting[second][kind] += 1
                later[first].append((second, kind))
    ready = sorted((w[1] > 0, starts[b], b) for b, w in enumerate(waiting) if not w[0])
    order: dict[int, None] = {}
    while ready:
        *_, block = heapq.heappop(ready)
        order[block] = None
        for second, kind in later.pop(block, ()):
            waiting[second][kind] -= 1
            if not waiting[second][0]:
                heapq.heappush(ready, (waiting[second][1] > 0, starts[second], second))
    return list(order)


def _tied(day: Day, earliest: Sequence[float], latest: Sequence[float]) -> list[list[int]]:
    """Groups of tasks that each push all the others, by start. A task with one start is alone."""
    onwards, backwards = defaultdict(list), defaultdict(list)
    for first, second, _ in lags(day):
        if earliest[first] < latest[first] and earliest[second] < latest[second]:
            onwards[first].append(second)
            backwards[second].append(first)
    group_of: dict[int, list[int]] = {}
    for number, task in enumerate(day.tasks):
        if task.follows is not None and number not in group_of:
            tied = _reached(number, onwards) & _reached(number, backwards)
            group_of |= dict.fromkeys(tied, sorted(tied, key=lambda j: (earliest[j], j)))
    groups = (group_of.get(number, [number]) for number in range(len(day.tasks)))
    return [group for number, group in enumerate(groups) if group[0] == number]


def _reached(start: int, arcs: defaultdict[int, list[int]]) -> set[int]:
    seen, edge = {start}, {start}
    while edge := {second for first in edge for second in arcs[first]} - seen:
        seen |= edge
    return seen
