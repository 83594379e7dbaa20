"""The two Gantt charts: of units at stations, and of tasks."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from xlplanner.catalogue import shared
from xlplanner.planners.lowvolume.evaluate import Evaluation
from xlplanner.planners.lowvolume.problem import TOLERANCE
from xlplanner.planners.lowvolume.sheets.look import Look
from xlplanner.planners.lowvolume.words import inputs as headers
from xlplanner.planners.lowvolume.words import results as words
from xlplanner.report.gantt import lanes
from xlplanner.report.model import Bar, Block, Gantt, Note, Paint, Tone

_MOST_TASKS = 1_500  # more would take hundreds of charts
_OVERVIEW_ROWS = 14
_BLOCKED = Paint(words.BLOCKED, "#D9B8FF", hatched=True)


def overview(plan: Evaluation, look: Look) -> Gantt:
    """It fits under the summary. One unit at one station would be one bar, so its tasks show."""
    if len(plan.entries) == 1 and len((tasks := _task_gantt(plan, look)).rows) <= _OVERVIEW_ROWS:
        return replace(tasks, overview=True)
    stations = range(len(plan.problem.stations))
    held = [sum(visits[at].finishes - visits[at].enters for visits in plan.flow) for at in stations]
    busiest = sorted(sorted(stations, key=lambda at: -held[at])[:_OVERVIEW_ROWS])
    gantt = replace(_unit_gantt(plan, look, busiest), overview=True)
    if len(busiest) < len(stations):
        return replace(gantt, title=words.BUSIEST_TITLE(count=len(busiest)))
    return gantt


def _unit_gantt(plan: Evaluation, look: Look, stations: Iterable[int]) -> Gantt:
    problem, rows = plan.problem, []
    for number in stations:
        station, bars = problem.stations[number], []
        for visits in plan.flow:
            visit = visits[number]
            if entries := plan.entries[visit.unit, number]:
                start, paint = min(entry.start for entry in entries), look.paints[visit.unit.model]
                bars.append(Bar(start, visit.finishes, paint, problem.name(visit.unit)))
            if not problem.has_buffers and station.feeds is not None:
                leaves = visits[station.feeds].enters
                if leaves > visit.finishes + TOLERANCE:
                    bars.append(Bar(visit.finishes, leaves, _BLOCKED))
        rows += [(station.name, lane) for lane in lanes(bars) or [[]]]
    return Gantt(words.FLOW_TITLE, headers.STATION, rows, axis=look.timed(words.TIME))


def task_gantts(plan: Evaluation, look: Look) -> Iterator[Block]:
    if plan.problem.size <= _MOST_TASKS:
        yield Note(words.GANTT_MEANS, Tone.QUIET)
        yield _task_gantt(plan, look)
    else:
        yield Note(words.TOO_MANY_TO_DRAW(limit=_MOST_TASKS, sheet=shared.PLAN), Tone.QUIET)
        yield _unit_gantt(plan, look, range(len(plan.problem.stations)))


def _task_gantt(plan: Evaluation, look: Look) -> Gantt:
    rows = []
    for number, station in enumerate(plan.problem.stations):
        bars = (
            Bar(entry.start, entry.end, look.paints[entry.step.unit.model], entry.task.name)
            for entry in plan.at_station(number)
            if entry.task.duration
        )
        rows += [(station.name, lane) for lane in lanes(bars)]
    return Gantt(words.TASKS_TITLE, headers.STATION, rows, axis=look.timed(words.TIME))
