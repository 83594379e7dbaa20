"""With the starts decided: the fewest people, walking as little as they can."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from ortools.graph.python import min_cost_flow  # type: ignore[import-untyped]

from xlplanner.planners.crews.counting import Schedule
from xlplanner.planners.crews.flow import teams_along
from xlplanner.planners.crews.problem import Day, Team

_MOST_ARCS = 60_000  # past this, a task gets people only from those that end shortly before it
_WALK_STEPS = 1000  # the longest walk, in the whole numbers that the flow solver takes


def tidied(day: Day, schedule: Schedule) -> Schedule:
    """A pinned person keeps their round up to their last pin. Others keep what rounds they can."""
    tasks, starts, count = day.tasks, schedule.starts, len(day.tasks)
    rounds = _rounds(schedule.teams, starts)
    heads = {}
    for person in day.pinned_people:
        last = max(at for at, number in enumerate(rounds[person]) if tasks[number].pinned_team)
        heads[person] = rounds[person][: last + 1]
    wanted = np.array([task.people for task in tasks], np.int64)
    offered = wanted.copy()
    for head in heads.values():
        wanted[head] -= 1
        offered[head[:-1]] -= 1

    first, second, costs = _handovers(day, schedule)
    flow, depot, every = min_cost_flow.SimpleMinCostFlow(), 2 * count, np.arange(count)
    add = flow.add_arcs_with_capacity_and_unit_cost
    arcs = add(first, count + second, np.minimum(offered[first], wanted[second]), costs)
    hiring = 3 * _WALK_STEPS * int(wanted.sum())
    add(np.full(count, depot), count + every, wanted, np.full(count, hiring))
    add(every, np.full(count, depot), offered, np.zeros(count, np.int64))
    supplies = np.array([*offered, *-wanted, wanted.sum() - offered.sum()], np.int64)
    flow.set_nodes_supplies(np.arange(depot + 1), supplies)
    if flow.solve() != flow.OPTIMAL:
        raise AssertionError("the schedule's own rounds are a flow")
    moves = zip(first.tolist(), second.tolist(), flow.flows(arcs).tolist(), strict=True)
    teams = teams_along(tasks, starts, {(i, j): n for i, j, n in moves if n}, heads, goes_on=True)
    return Schedule(starts, _numbered_as_before(day, teams))


def _rounds(teams: Sequence[Team], starts: Sequence[float]) -> dict[int, list[int]]:
    rounds = defaultdict(list)
    for number in sorted(range(len(starts)), key=starts.__getitem__):
        for person in teams[number]:
            rounds[person].append(number)
    return rounds


def _handovers(day: Day, schedule: Schedule) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The pairs of tasks that one person can do in turn, and the price of each."""
    tasks, count = day.tasks, len(day.tasks)
    starts = np.array([day.pause.working(start) for start in schedule.starts], np.int64)
    ends = starts + np.array([task.duration for task in tasks], np.int64)
    stations, travel = np.array([task.station for task in tasks]), np.array(day.travel, np.int64)
    in_use = defaultdict(list)
    for one in _rounds(schedule.teams, schedule.starts).values():
        for i, j in pairwise(one):
            in_use[j].append(i)
    pairs = []
    for j in range(count):
        waits = starts[j] - ends - travel[stations, stations[j]]
        able = np.flatnonzero(waits >= 0)
        nearest = able[np.argsort(waits[able], kind="stable")[: _MOST_ARCS // count]]
        pairs += [(i, j) for i in sorted({*nearest.tolist(), *in_use[j]})]
    first, second = np.array(pairs, np.int64).reshape(-1, 2).T
    costs = travel[stations[first], stations[second]] * _WALK_STEPS // max(1, travel.max())
    if any(task.previous for task in tasks):
        were = [set(task.previous.team if task.previous else ()) for task in tasks]
        costs += _WALK_STEPS * np.array([were[i].isdisjoint(were[j]) for i, j in pairs], np.int64)
    return first, second, costs


def _numbered_as_before(day: Day, teams: Sequence[Team]) -> list[Team]:
    """Each round goes to the person who had most of its tasks."""
    people = sorted({person for team in teams for person in team} - set(day.pinned_people))
    shared = Counter(
        (now, before)
        for task, team in zip(day.tasks, teams, strict=True)
        for now in team
        for before in (task.previous.team if task.previous else ())
    )
    free, renamed = dict.fromkeys(people), {person: person for person in day.pinned_people}
    for (now, before), _ in shared.most_common():
        if now not in renamed and before in free:
            renamed[now] = before
            del free[before]
    renamed |= zip([person for person in people if person not in renamed], free, strict=True)
    return [tuple(sorted(renamed[person] for person in team)) for team in teams]
