"""The plan that a foreman would make: the most urgent task goes to whoever is free first."""

import heapq
import math
from bisect import bisect, insort
from collections import defaultdict
from itertools import count, islice

from xlplanner.planners.crews.problem import Assignment, Day, Plan, Task, Team, Travel
from xlplanner.planners.crews.windows import earliest_starts, in_order, latest_starts


def first_fit(day: Day, crew: int | None = None) -> Plan:
    """It keeps every rule of time, by taking on more people if need be. It ignores pinned teams.

    If `crew`, or what the work needs, is too few, the size to start the day with is bisected.
    """
    dispatch = _Dispatch(day)
    work = sum(task.duration * task.people for task in day.tasks)
    size = crew or math.ceil(work / max(task.latest for task in day.tasks))
    best, too_few = dispatch.plan(size), size
    while (people := _headcount(best)) > too_few + 1:
        size = (too_few + people) // 2
        plan = dispatch.plan(size)
        too_few = size if _headcount(plan) > size else too_few
        best = min(best, plan, key=_headcount)
    return best


def _headcount(plan: Plan) -> int:
    return len({person for one in plan.values() for person in one.team})


class _People:
    """In the order in which they become free, so that few need looking at. In working time."""

    def __init__(self, travel: Travel, size: int) -> None:
        self._travel = travel
        self._queue = [(0.0, -person) for person in range(size, 0, -1)]  # the lowest number last
        self._stations: dict[int, int] = {}

    @property
    def first_free(self) -> float:
        return self._queue[0][0]

    def gathered(self, task: Task) -> float:
        """When enough of them, or else all, can be at the task's station."""
        arrivals: list[float] = []
        for free, negated in self._queue:
            if len(arrivals) == task.people and free >= arrivals[-1]:
                break
            insort(arrivals, free + self._walk(-negated, task))
            del arrivals[task.people :]
        return arrivals[-1]

    def take(self, task: Task, start: float) -> Team:
        """Of those who can be there, the last to have become free; then new people."""
        queue, team = self._queue, list[int]()
        newcomers = count(len(queue) + 1)
        for at in reversed(range(bisect(queue, (start, 0)))):
            free, negated = queue[at]
            if free + self._walk(-negated, task) <= start:
                team.append(-negated)
                del queue[at]
                if len(team) == task.people:
                    break
        team += islice(newcomers, task.people - len(team))
        for person in team:
            insort(queue, (start + task.duration, -person))
            self._stations[person] = task.station
        return tuple(sorted(team))

    def _walk(self, person: int, task: Task) -> float:
        station = self._stations.get(person)
        return 0 if station is None else self._travel[station][task.station]


class _Dispatch:
    def __init__(self, day: Day) -> None:
        self._day, tasks = day, day.tasks
        self._earliest, self._latest = earliest_starts(day), latest_starts(day)
        self._prompt: set[int] = set()  # delaying these could break a chain that has begun
        self._followers, self._successors = defaultdict(list), defaultdict(list)
        for number in reversed(in_order(day)):
            task = tasks[number]
            if number in self._prompt:
                self._prompt.update(task.after)
            elif task.follows is not None:
                self._prompt.update(set(task.after) - {task.follows})
            if (head := task.follows) is not None:
                self._followers[head].append(number)
            else:
                for first in task.after:
                    self._successors[first].append(number)

    def plan(self, crew: int) -> Plan:
        tasks = self._day.tasks
        people = _People(self._day.travel, min(crew, self._day.seats))
        releases, waiting = list(self._earliest), [len(task.after) for task in tasks]
        coming = sorted((releases[j], j) for j, task in enumerate(tasks) if not task.after)
        urgent: list[tuple[float, int]] = []
        plan = {}
        while coming or urgent:
            now = self._day.pause.resumed(people.first_free)
            while coming and (coming[0][0] <= now or not urgent):
                release, number = heapq.heappop(coming)
                now = now if urgent else max(now, release)
                heapq.heappush(urgent, (self._latest[number], number))
            number = heapq.heappop(urgent)[1]
            chain = [(number, self._start(number, releases[number], people))]
            for number, start in chain:
                team = people.take(tasks[number], self._day.pause.working(start))
                plan[tasks[number].item] = Assignment(start, team)
                end = start + tasks[number].duration
                chain += [(follower, end) for follower in self._followers[number]]
                for later in self._successors[number]:
                    releases[later], waiting[later] = max(releases[later], end), waiting[later] - 1
                    if not waiting[later]:
                        heapq.heappush(coming, (releases[later], later))
        return plan

    def _start(self, number: int, release: float, people: _People) -> float:
        """When the people are there for the task and for all that follows it back to back."""
        if number in self._prompt:
            return self._earliest[number]
        pause, chain = self._day.pause, [(number, 0.0)]
        for link, offset in chain:
            task = self._day.tasks[link]
            release = max(release, pause.resumed(people.gathered(task)) - offset)
            chain += [(follower, offset + task.duration) for follower in self._followers[link]]
        start = min(release, self._latest[number])
        span = max(offset + self._day.tasks[link].duration for link, offset in chain)
        return pause.end if pause.cuts(start, span) else start
