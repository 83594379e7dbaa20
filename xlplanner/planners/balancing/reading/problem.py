"""From rows to a problem, with every fault that can be seen without solving."""

import math
from collections.abc import Iterator, Sequence

from xlplanner.planners.balancing import tables
from xlplanner.planners.balancing.clashes import clashes
from xlplanner.planners.balancing.problem import (
    MOST_TASKS,
    Goal,
    Limits,
    Problem,
    Rule,
    Task,
    Zoning,
    blended,
    exceeds,
)
from xlplanner.planners.balancing.reading.goal import GoalReader
from xlplanner.planners.balancing.reading.mix import Mix, read_mix
from xlplanner.planners.balancing.reading.times import Times
from xlplanner.planners.balancing.words import inputs as words
from xlplanner.tables import units
from xlplanner.tables.findings import Findings
from xlplanner.tables.precedence import predecessors
from xlplanner.tables.reader import Inputs
from xlplanner.tables.rows import Row


def read_problem(inputs: Inputs) -> Problem:
    rows, findings, settings = inputs[tables.TASKS], inputs.findings, inputs.settings
    if len(rows) > MOST_TASKS:
        too_many = words.TOO_MANY_TASKS(count=len(rows), limit=MOST_TASKS)
        findings.error(too_many, rows[MOST_TASKS].start)
        findings.raise_errors()
    times = Times.of(rows)
    mix = read_mix(inputs, times)
    tasks = list(_tasks(inputs, times, mix))
    goal, limits = GoalReader(settings, times, findings).read(mix.demand) or (Goal.CYCLE, Limits())
    problem = Problem(
        tasks,
        goal,
        limits,
        [rule for row in rows if row["task"] for rule in _rules(row, findings)],
        mix.products,
        settings["peak_weight"] or 0,
        times.unit.symbol,
        units.HOURS.convert(1, times.unit),
        settings["compare"],
    )
    if _check_durations(problem, rows, findings) and _is_a_graph(problem):
        for clash in clashes(problem):
            findings.error(clash.text, clash.rules[-1].place)
    return problem


def _tasks(inputs: Inputs, times: Times, mix: Mix) -> Iterator[Task]:
    rows, pairs, findings = inputs[tables.TASKS], inputs[tables.PAIRS], inputs.findings
    before = predecessors([*rows, *pairs], "task", "predecessors", findings)
    if len(rows) > 1 and not pairs and "predecessors" not in rows[0].cells:
        column = tables.TASKS.column("predecessors").name
        findings.warn(words.NO_PRECEDENCES(column=column), rows[0].place("task"))
    for at, row in enumerate(rows):
        if row["task"] is None:
            continue
        duration, typed = times.in_row(row, "duration"), [column[at] for column in mix.columns]
        if not row.faulty and all(one is None for one in (duration, *typed)):
            findings.error(words.NO_DURATION(task=row["task"]), row.place("duration"))
        by_product = tuple((duration or 0.0) if one is None else one for one in typed)
        if by_product:
            duration = blended(by_product, mix.products, inputs.settings["peak_weight"] or 0)
        description = row["description"] or ""
        yield Task(row["task"], duration or 0.0, before[row["task"]], description, by_product)


def _rules(row: Row, findings: Findings) -> Iterator[Rule]:
    task = row["task"]
    for key, kind in (("together", Zoning.TOGETHER), ("apart", Zoning.APART)):
        for other in row[key] or ():
            if other != task:
                yield Rule(kind, task, other, place=row.place(key))
            elif kind is Zoning.APART:
                findings.error(words.TIED_TO_ITSELF(task=task), row.place(key))
    for key, kind in (("first_station", Zoning.FROM), ("last_station", Zoning.UP_TO)):
        if row[key]:
            yield Rule(kind, task, station=row[key], place=row.place(key))


def _check_durations(problem: Problem, rows: Sequence[Row], findings: Findings) -> bool:
    """Whether every task fits in the cycle."""
    places = {row["task"]: row.place("duration") for row in rows}
    cycle, about = problem.limits.longest_cycle or math.inf, {"unit": problem.unit}
    if not problem.work and rows and not findings.errors:
        findings.error(words.NO_WORK, rows[0].place("duration"))
    if problem.goal is Goal.STATIONS and cycle >= 2 * problem.work > 0:
        warning = words.ONE_STATION_HOLDS_ALL(work=problem.work, cycle=cycle, **about)
        findings.warn(warning, problem.limits.cycle_place)
    too_long = [task for task in problem.tasks if exceeds(task.duration, cycle)]
    for task in too_long:
        count = math.ceil(round(task.duration / cycle, 10))
        figures = {"duration": task.duration, "cycle": cycle, "share": task.duration / count}
        text = words.TASK_TOO_LONG(task=task.id, count=count, **figures, **about)
        findings.error(text, places[task.id])
    return not too_long


def _is_a_graph(problem: Problem) -> bool:
    """With no task named twice and no loop. Either has been reported."""
    return len(set(problem.ids)) == len(problem.tasks) and len(problem.ordered) == len(
        problem.tasks
    )
