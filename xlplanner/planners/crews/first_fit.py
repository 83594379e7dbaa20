"""The plan that a foreman would make: the most urgent task goes to whoever is free first."""

import heapq
import math
from collections import defaultdict

from xlplanner.planners.crews.problem import Assignment, Day, Plan
from xlplanner.planners.crews.windows import earliest_starts, in_order, latest_starts


def first_fit(day: Day, crew: int | None = None) -> Plan:
    """It keeps every rule of time, by taking on more people if need be. It ignores pinned teams.

    If `crew`, or what the work needs, is too few, the size to start the day with is bisected.
    """
    dispatch = _Dispatch(day)
    work = sum(task.duration * task.people for task in day.tasks)
    size = crew or math.ceil(work / max(task.latest for task in day.tasks))
    best, too_few = dispatch.plan(size), size
    while (people := _people(best)) > too_few + 1:
        size = (too_few + people) // 2
        plan = dispatch.plan(size)
        too_few = size if _people(plan) > size else too_few
        best = min(best, plan, key=_people)
    return best


def _people(plan: Plan) -> int:
    return len({person for one in plan.values() for person in one.team})


class _Dispatch:
    def __init__(self, day: Day) -> None:
        self._day, tasks = day, day.tasks
        self._earliest, self._latest = earliest_starts(day), latest_starts(day)
        self._prompt: set[int] = set()  # delaying these could break a chain that has begun
        self._followers, self._successors = defaultdict(list), defaultdict(list)
        for number in reversed(in_order(day)):
            task = tasks[number]
            self._prompt.update(
                i for i in task.after if number in self._prompt or task.follows not in (None, i)
            )
            if (head := task.follows) is not None:
                self._followers[head].append(number)
            else:
                for first in task.after:
                    self._successors[first].append(number)

    def plan(self, crew: int) -> Plan:
        tasks = self._day.tasks
        # When each person is free, in working time, and at which station
        self._free: list[tuple[float, int | None]] = [(0, None)] * min(crew, self._day.seats)
        releases, waiting = list(self._earliest), [len(task.after) for task in tasks]
        coming = sorted((releases[j], j) for j, task in enumerate(tasks) if not task.after)
        urgent: list[tuple[float, int]] = []
        plan = {}
        while coming or urgent:
            now = self._day.pause.resumed(min(self._free, key=lambda one: one[0])[0])
            while coming and (coming[0][0] <= now or not urgent):
                release, number = heapq.heappop(coming)
                now = now if urgent else max(now, release)
                heapq.heappush(urgent, (self._latest[number], number))
            number = heapq.heappop(urgent)[1]
            chain = [(number, self._start(number, releases[number]))]
            for number, start in chain:
                plan[tasks[number].item] = self._assign(number, start)
                end = start + tasks[number].duration
                chain += [(follower, end) for follower in self._followers[number]]
                for later in self._successors[number]:
                    releases[later], waiting[later] = max(releases[later], end), waiting[later] - 1
                    if not waiting[later]:
                        heapq.heappush(coming, (releases[later], later))
        return plan

    def _start(self, number: int, release: float) -> float:
        """When the people are there for the task and for all that follows it back to back."""
        if number in self._prompt:
            return self._earliest[number]
        pause, chain = self._day.pause, [(number, 0.0)]
        for link, offset in chain:
            task = self._day.tasks[link]
            arrival = heapq.nsmallest(task.people, self._arrivals(link))[-1]
            release = max(release, pause.resumed(arrival) - offset)
            chain += [(follower, offset + task.duration) for follower in self._followers[link]]
        start = min(release, self._latest[number])
        span = max(offset + self._day.tasks[link].duration for link, offset in chain)
        return pause.end if pause.cuts(start, span) else start

    def _assign(self, number: int, start: float) -> Assignment:
        task, working = self._day.tasks[number], self._day.pause.working(start)
        arrivals = self._arrivals(number)
        able = (at for at, arrival in enumerate(arrivals) if arrival <= working)
        team = sorted(heapq.nlargest(task.people, able, key=lambda at: self._free[at][0]))
        while len(team) < task.people:
            team.append(len(self._free))
            self._free.append((0, None))
        for at in team:
            self._free[at] = working + task.duration, task.station
        return Assignment(start, tuple(at + 1 for at in team))

    def _arrivals(self, number: int) -> list[float]:
        travel, station = self._day.travel, self._day.tasks[number].station
        return [free if at is None else free + travel[at][station] for free, at in self._free]
