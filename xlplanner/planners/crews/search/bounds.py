"""True lower bounds for a day: on its people, on its starts with so many, and on its cost."""

import heapq
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlplanner.planners.crews.counting import Counted
from xlplanner.solving.run import Run

_MOST_CELLS = 4_000_000  # periods times tasks


@dataclass(frozen=True)
class Rush:
    """A period of working time, and the work that each task must have inside it."""

    start: int
    end: int
    work: list[int]

    @property
    def people(self) -> int:
        return -(-sum(self.work) // (self.end - self.start))


class Bounds:
    def __init__(self, counted: Counted) -> None:
        self._counted, self._tasks = counted, counted.day.tasks
        self._earliest_sum = sum(map(counted.day.pause.resumed, counted.releases))

    @cached_property
    def rush(self) -> Rush:
        """The period that needs the most people, however its tasks are moved in their windows."""
        first, last = np.array(self._counted.releases), np.array(self._counted.deadlines)
        durations = np.array([task.duration for task in self._tasks], np.int64)
        people = np.array([task.people for task in self._tasks], np.int64)
        most = math.isqrt(_MOST_CELLS // len(first))
        opens, closes = (
            times[np.unique(np.linspace(0, len(times) - 1, most).astype(int))]
            for times in (np.union1d(first, last), np.union1d(first + durations, last + durations))
        )
        rushes = []
        for start in opens[opens < closes[-1]]:
            ends = closes[closes > start, None]
            inside = np.minimum(np.minimum(durations, first + durations - start), ends - last)
            work = people * np.clip(inside, 0, ends - start)
            at = np.argmax(work.sum(axis=1) / (ends[:, 0] - start))
            rushes.append(Rush(int(start), int(ends[at, 0]), work[at].tolist()))
        return max(rushes, key=lambda rush: (rush.people, sum(rush.work) / (rush.end - rush.start)))

    @cached_property
    def fewest_workers(self) -> int:
        """Below this no team could even be formed."""
        return max(len(self._counted.day.pinned_people), *(task.people for task in self._tasks))

    @cached_property
    def people(self) -> int:
        return max(self.fewest_workers, self.rush.people)

    def start_sum(self, people: int) -> float:
        """In minutes. All work as one by whichever task has the least work, and may interrupt it.

        That minimises the sum of the tasks' mean busy times, each half a duration after a start.
        """
        counted = self._counted
        works = (task.duration * task.people / people for task in self._tasks)
        coming = sorted(zip(counted.releases, works, strict=True), reverse=True)
        now, total, waiting = 0.0, 0.0, list[tuple[float, float]]()
        while coming or waiting:
            if not waiting:
                now = max(now, coming[-1][0])
            while coming and coming[-1][0] <= now:
                work = coming.pop()[1]
                heapq.heappush(waiting, (work, work))
            work, left = heapq.heappop(waiting)
            until = min(now + left, coming[-1][0] if coming else math.inf)
            total += (until - now) / work * (now + until) / 2
            if until < now + left:
                heapq.heappush(waiting, (work, left - (until - now)))
            now = until
        total -= sum(task.duration for task in self._tasks) / 2
        total += self._earliest_sum - sum(counted.releases)  # the break, for those surely after it
        return counted.minutes(max(self._earliest_sum, math.floor(total)))

    @property
    def least_start_sum(self) -> float:
        return self._counted.minutes(self._earliest_sum)

    def cost_with(self, people: int) -> float:
        return self._counted.problem.cost(people, self.start_sum(people))

    def cost(self, fewest: int, run: Run) -> float:
        """Given that it takes at least `fewest` people."""
        problem = self._counted.problem
        if problem.crew:
            return self.cost_with(problem.crew)
        least, people = math.inf, fewest
        while (rest := problem.cost(people, self.least_start_sum)) < least:
            if run.is_over and people > fewest:
                return rest
            most = people + (people - fewest) // 8  # sizes far from the fewest go in groups
            least, people = min(least, problem.cost(people, self.start_sum(most))), most + 1
        return least
