"""The earlier plan made to fit today's tasks and pins without a search, by taking on people."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from xlplanner.planners.crews.counting import Counted, Schedule
from xlplanner.planners.crews.evaluate import DayEvaluation
from xlplanner.planners.crews.problem import Assignment, Day, Task, Team
from xlplanner.planners.crews.windows import earliest_starts, latest_starts

_MOST_SEATS_SCANNED = 50_000  # in looking for gaps, added over the new tasks


def mended(counted: Counted) -> Schedule | None:
    """Tasks that have not moved keep their teams, or failing that only the pinned ones do.

    None if pinned teams are then in each other's way.
    """
    return _with_teams(counted, _team_kept) or _with_teams(counted, lambda t, _: t.pinned_team)


def _with_teams(counted: Counted, team_of: Callable[[Task, float], Team]) -> Schedule | None:
    """New tasks that hold up no other are put last, each in the best gap that is left."""
    day = counted.day
    placed = zip(day.tasks, _nearest_starts(day), strict=True)
    plan = {task.item: Assignment(start, team_of(task, start)) for task, start in placed}
    awaited = {number for task in day.tasks for number in task.after}
    loose = [
        number
        for number, task in enumerate(day.tasks)
        if not task.previous and task.follows is None and number not in awaited
    ][: _MOST_SEATS_SCANNED // day.seats]
    firsts = [day.pause.working(plan.pop(day.tasks[number].item).start) for number in loose]
    for number, first in zip(loose, firsts, strict=True):
        task, so_far = day.tasks[number], DayEvaluation(counted.problem, day, plan)
        plan = {job.task.item: Assignment(job.start, job.team) for job in so_far.jobs}
        plan[task.item] = Assignment(_best_gap(so_far, task, first, counted.deadlines[number]))
    return counted.sound(plan)


def _nearest_starts(day: Day) -> list[float]:
    """Each task waits for its previous start, as far as it can."""
    tasks = [
        replace(task, earliest=max(task.earliest, min(task.previous.start, latest)))
        if task.previous
        else task
        for task, latest in zip(day.tasks, latest_starts(day), strict=True)
    ]
    return earliest_starts(replace(day, tasks=tuple(tasks)))


def _team_kept(task: Task, start: float) -> Team:
    was = task.previous
    still_suits = was and was.start == start and len(was.team) == task.people
    return task.pinned_team or (was.team if was and still_suits else ())


def _best_gap(plan: DayEvaluation, task: Task, first: float, last: float) -> float:
    """The first start, between two working times, that finds most of the task's people idle."""
    pause = plan.day.pause
    gaps = [(max(first, opens), closes) for opens, closes in _gaps(plan, task)]
    gaps = [(opens, closes) for opens, closes in gaps if opens <= min(closes, last)]
    opening, closing = sorted(gap[0] for gap in gaps), sorted(gap[1] for gap in gaps)

    def idle(start: float) -> int:
        return min(task.people, bisect_right(opening, start) - bisect_left(closing, start))

    def is_clear(start: float) -> bool:
        return not pause.cuts(pause.resumed(start), task.duration)

    starts = sorted([first, *opening, *([pause.start] if first < pause.start <= last else [])])
    return pause.resumed(max(filter(is_clear, starts), key=idle))


def _gaps(plan: DayEvaluation, task: Task) -> Iterator[tuple[float, float]]:
    """From when to when someone could start the task, before, between or after their own."""
    day, working = plan.day, plan.day.pause.working
    for stops in plan.rounds.values():
        for before, after in pairwise([None, *(stop.job for stop in stops), None]):
            opens = working(before.end) + day.walk(before.task, task) if before else 0
            leaves = working(after.start) - day.walk(task, after.task) if after else math.inf
            yield opens, leaves - task.duration
