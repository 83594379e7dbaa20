"""Branch and bound for a job so small that loading a solver would take longer than solving it."""

from xlplanner.planners.lowvolume.dispatch import Profile
from xlplanner.planners.lowvolume.line import Job, Starts


class Tree:
    """Tasks are added in the order of their starts, each as early as it fits."""

    def __init__(self, job: Job, starts: Starts, nodes: int) -> None:
        self._job, self._nodes = job, nodes
        self.best, self._length = starts, job.end(starts)
        self._starts: dict[int, int] = {}

    def search(self) -> bool:
        """Whether `best` is proven shortest within the number of nodes."""
        self._extend(Profile([0], [self._job.crew]), (0, -1))
        return self._nodes >= 0

    def _extend(self, profile: Profile, latest: tuple[int, int]) -> None:
        """`latest` is the start and the number of the task that was added last."""
        job, starts = self._job, self._starts
        if len(starts) == len(job):
            found = [starts[task] for task in range(len(job))]
            if job.end(found) < self._length:
                self.best, self._length = found, job.end(found)
            return
        self._nodes -= 1
        options = [
            (self._first_fit(profile, task), task)
            for task, after in enumerate(job.after)
            if task not in starts and all(other in starts for other in after)
        ]
        bound = max(job.bound, *(max(at, latest[0]) + job.tails[task] for at, task in options))
        for start, task in sorted(options):
            if bound >= self._length or self._nodes < 0:
                return
            if (start, task) > latest:  # otherwise another branch holds this schedule
                taken = profile.copy()
                taken.take(start, job.durations[task], job.needs[task])
                starts[task] = start
                self._extend(taken, (start, task))
                del starts[task]

    def _first_fit(self, profile: Profile, task: int) -> int:
        job = self._job
        ends = (self._starts[other] + job.durations[other] for other in job.after[task])
        return profile.first_fit(max(ends, default=0), job.durations[task], job.needs[task])
