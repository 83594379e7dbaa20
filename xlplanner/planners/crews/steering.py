"""Pins and the previous plan: what a plan decides, what cannot hold, and the guided problem."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from xlplanner.guidance import Conflict, Decision, Guidance, Pin
from xlplanner.planners.crews import plan_table
from xlplanner.planners.crews.problem import (
    MINUTES_A_DAY,
    TOLERANCE,
    Day,
    Plan,
    Problem,
    Task,
    called,
)
from xlplanner.planners.crews.windows import clash_text, clashes
from xlplanner.planners.crews.words import results as names
from xlplanner.planners.crews.words import rules as words
from xlplanner.steering import Freezing, Steering
from xlplanner.tables import units


def decisions(problem: Problem, plan: Plan) -> dict[str, Decision]:
    """A task has moved when its start has. Its team may change at no price."""
    return {
        task.item: Decision(
            called(one.team) or None,
            _opening(problem, number) + one.start,
            plan_table.shown(problem, one.start),
            round(one.start, 4),
        )
        for number, day in enumerate(problem.days)
        for task in day.tasks
        if (one := plan.get(task.item))
    }


def guide(problem: Problem, guidance: Guidance[Plan]) -> Problem:
    def guided(task: Task, opening: float) -> Task:
        task = replace(task, previous=(guidance.previous or {}).get(task.item))
        if not (pin := guidance.pins.get(task.item)):
            return task
        team = tuple(int(name[1:]) for name in pin.where.split(", ")) if pin.where else ()
        start = None if pin.start is None else pin.start - opening
        return replace(task, pinned_start=start, pinned_team=team, pin_cell=pin.place)

    days = [
        replace(day, tasks=tuple(guided(task, _opening(problem, number)) for task in day.tasks))
        for number, day in enumerate(problem.days)
    ]
    return replace(problem, days=tuple(days), move_price=guidance.move_price)


def conflicts(problem: Problem, pins: Mapping[str, Pin]) -> Sequence[Conflict]:
    found: list[Conflict] = []
    for day in guide(problem, Guidance(pins=pins)).days if pins else ():
        for check in (_alone, _with_windows, _with_each_other, _with_the_crew):
            if some := list(check(problem, day)):
                found += some
                break
    return found


def _opening(problem: Problem, day_number: int) -> float:
    return day_number * max(MINUTES_A_DAY, problem.day_length)


def _alone(problem: Problem, day: Day) -> Iterator[Conflict]:
    written, pause = problem.written, day.pause
    for task in day.tasks:
        team, start, reasons = task.pinned_team, task.pinned_start, []
        if team and len(team) != task.people:
            reasons.append(words.WRONG_TEAM(task=task.item, people=task.people, found=len(team)))
        if extra := [person for person in team if problem.crew and person > problem.crew]:
            crew = problem.crew
            reasons.append(words.BEYOND_THE_CREW(task=task.item, people=called(extra), crew=crew))
        if start is not None:
            about = {
                "task": task.item,
                "start": written(start),
                "end": written(start + task.duration),
            }
            if start < task.earliest - TOLERANCE:
                reasons.append(words.TOO_EARLY(limit=written(task.earliest), **about))
            if start + task.duration > task.latest + TOLERANCE:
                reasons.append(words.TOO_LATE(limit=written(task.latest), **about))
            if pause.cuts(start, task.duration):
                opens, closes = written(pause.start), written(pause.end)
                reasons.append(words.IN_THE_BREAK(opens=opens, closes=closes, **about))
        yield from (Conflict([task.item], reason) for reason in reasons[:1])


def _with_windows(problem: Problem, day: Day) -> Iterator[Conflict]:
    for clash in clashes(day):
        tasks = [day.tasks[number] for number in clash.tasks]
        items = [task.item for task in tasks if task.pinned_start is not None]
        everything = [task.item for task in day.tasks if task.pinned_start is not None]
        yield Conflict(items or everything, clash_text(problem, day, clash))


def _with_each_other(problem: Problem, day: Day) -> Iterator[Conflict]:
    """A gap that could hold another task, which may be a shortcut, is left to the search."""
    rounds = defaultdict(list)
    for start, task in _timed(day):
        for person in task.pinned_team:
            rounds[person].append((start, task))
    short = defaultdict(list)
    briefest = min(task.duration for task in day.tasks)
    for person, stops in rounds.items():
        for (start, task), (next_start, next_task) in pairwise(stops):
            spare = day.spare(task, start, next_task, next_start)
            if spare < -TOLERANCE and spare + day.walk(task, next_task) < briefest - TOLERANCE:
                short[task.item, next_task.item].append(person)
    for items, people in short.items():
        yield Conflict(
            items, words.PINS_OVERLAP(people=called(people), task=items[0], other=items[1])
        )


def _with_the_crew(problem: Problem, day: Day) -> Iterator[Conflict]:
    under_way: list[tuple[float, Task]] = []
    for start, task in _timed(day) if problem.crew else ():
        under_way = [one for one in under_way if one[0] > start + TOLERANCE]
        under_way.append((start + task.duration, task))
        people, items = sum(t.people for _, t in under_way), [t.item for _, t in under_way]
        if people > (problem.crew or 0):
            about = {"start": problem.written(start), "people": people, "crew": problem.crew}
            yield Conflict(items, words.PINS_NEED_MORE(tasks=items, **about))
            return


def _timed(day: Day) -> list[tuple[float, Task]]:
    timed = [(task.pinned_start, task) for task in day.tasks if task.pinned_start is not None]
    return sorted(timed, key=lambda one: one[0])


STEERING = Steering(
    item=names.TASK,
    where=names.TEAM,
    item_of=plan_table.item_of,
    decisions=decisions,
    conflicts=conflicts,
    guide=guide,
    move_price_help=names.MOVE_PRICE_HELP,
    freezing=Freezing(names.FREEZE_HELP, units.HOURS, 60),
    tolerance=TOLERANCE,
)
