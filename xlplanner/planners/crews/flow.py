"""With the starts decided, the fewest people is a minimum flow from task to task."""

from bisect import bisect_right
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, count, pairwise
from operator import or_

from xlplanner.planners.crews.problem import TOLERANCE, Day, Task, Team

Links = Mapping[tuple[int, int], int]  # how many people go from one task straight to another


def rounds_of(starts: Sequence[float], teams: Sequence[Team]) -> dict[int, list[int]]:
    """Each person's tasks, in turn."""
    rounds = defaultdict(list)
    for number in sorted(range(len(starts)), key=starts.__getitem__):
        for person in teams[number]:
            rounds[person].append(number)
    return dict(rounds)


def links_of(starts: Sequence[float], teams: Sequence[Team]) -> Counter[tuple[int, int]]:
    return Counter(link for stops in rounds_of(starts, teams).values() for link in pairwise(stops))


def fewest_teams(day: Day, tasks: Sequence[Task], starts: Sequence[float]) -> list[Team]:
    return teams_along(tasks, starts, _Flow(day, tasks, starts).links(), {}, goes_on=False)


def teams_along(
    tasks: Sequence[Task],
    starts: Sequence[float],
    links: Links,
    rounds: Mapping[int, Sequence[int]],
    goes_on: bool,
) -> list[Team]:
    """Follow the links, and take on a new person for each seat that they leave empty.

    Some people's `rounds` are given. With `goes_on`, links may lead on from their ends.
    """
    teams: list[list[int]] = [[] for _ in tasks]
    leaving: list[list[int]] = [[] for _ in tasks]
    for person, numbers in rounds.items():
        for number in numbers:
            teams[number].append(person)
        if goes_on:
            leaving[numbers[-1]].append(person)
    into: dict[int, list[int]] = defaultdict(list)
    for (first, second), people in links.items():
        into[second] += [first] * people
    newcomers = (person for person in count(1) if person not in rounds)
    for number in sorted(range(len(tasks)), key=starts.__getitem__):
        arriving = [leaving[first].pop(0) for first in into[number]]
        while len(teams[number]) + len(arriving) < tasks[number].people:
            arriving.append(next(newcomers))
        teams[number] += arriving
        leaving[number] += sorted(arriving)
    return [tuple(sorted(team)) for team in teams]


class _Flow:
    """The most links, by augmenting paths. Sets of tasks are the bits of an integer."""

    def __init__(self, day: Day, tasks: Sequence[Task], starts: Sequence[float]) -> None:
        self._day, self._tasks, self._starts = day, tasks, starts
        self._sent: list[Counter[int]] = [Counter() for _ in tasks]
        self._idle = (1 << len(tasks)) - 1  # tasks that have someone with nowhere to go yet
        self._sources = self._reachable_from()

    def links(self) -> Links:
        for number in sorted(range(len(self._tasks)), key=self._starts.__getitem__):
            for _ in range(self._tasks[number].people):
                if not self._supply(number):
                    break
        return {(i, j): people for i, sent in enumerate(self._sent) for j, people in sent.items()}

    def _reachable_from(self) -> list[int]:
        working, by_station = self._day.pause.working, defaultdict(list)
        for number, (task, start) in enumerate(zip(self._tasks, self._starts, strict=True)):
            by_station[task.station].append((working(start + task.duration), number))
        sources = [0] * len(self._tasks)
        for station, ending in by_station.items():
            ends, numbers = zip(*sorted(ending), strict=True)
            ended = [0, *accumulate((1 << number for number in numbers), or_)]
            for number, (task, start) in enumerate(zip(self._tasks, self._starts, strict=True)):
                leaves = working(start) - self._day.travel[station][task.station]
                sources[number] |= ended[bisect_right(ends, leaves + TOLERANCE)]
        earlier, order = 0, sorted(range(len(sources)), key=self._starts.__getitem__)
        for number in order:  # a task that lies inside the break takes no working time
            sources[number] &= earlier
            earlier |= 1 << number
        return sources

    def _supply(self, number: int) -> bool:
        """Send a task one more person, from as near as can be, redirecting others if need be."""
        takes_from: dict[int, tuple[int, int] | None] = {number: None}
        queue, seen = deque([number]), 0
        while queue:
            target = queue.popleft()
            if idle := self._sources[target] & self._idle:
                self._redirect(self._nearest(idle, target), target, takes_from)
                return True
            for source in _members(self._sources[target] & ~seen):
                for other in self._sent[source].keys() - takes_from.keys():
                    takes_from[other] = source, target
                    queue.append(other)
            seen |= self._sources[target]
        return False

    def _nearest(self, sources: int, target: int) -> int:
        tasks, starts, walk = self._tasks, self._starts, self._day.walk
        return min(
            _members(sources),
            key=lambda i: (walk(tasks[i], tasks[target]), -starts[i] - tasks[i].duration),
        )

    def _redirect(
        self, source: int, target: int, takes_from: Mapping[int, tuple[int, int] | None]
    ) -> None:
        self._sent[source][target] += 1
        if self._sent[source].total() == self._tasks[source].people:
            self._idle &= ~(1 << source)
        while step := takes_from[target]:
            source, instead = step
            self._sent[source] -= Counter([target])
            self._sent[source][instead] += 1
            target = instead


def _members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
