"""The pages that come from the method and not from the plan: steps, alternatives, comparison."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlplanner.planners.balancing.evaluate import Evaluation
from xlplanner.planners.balancing.outcomes import Details, FrontPoint, Trial
from xlplanner.planners.balancing.problem import Goal, Plan, Problem, exceeds
from xlplanner.planners.balancing.sheets.report import timed
from xlplanner.planners.balancing.words import results as words
from xlplanner.report import style
from xlplanner.report.model import (
    Block,
    Column,
    Columns,
    Curve,
    Entry,
    Heading,
    Note,
    Page,
    Paint,
    Plot,
    Report,
    Series,
    Table,
    Tone,
)
from xlplanner.solving.outcome import Outcome

_MOST_LABELS = 20  # on a curve


def add_details(problem: Problem, outcome: Outcome[Plan], report: Report) -> Report:
    details, pages = outcome.details, list(report.pages)
    if not isinstance(details, Details) or outcome.plan is None:
        return report
    plan = Evaluation(problem, outcome.plan)
    if problem.goal is Goal.EFFICIENCY:
        pages.append(Page("front", words.FRONT, words.FRONT_TITLE, [*_front(plan, details.front)]))
    if details.steps:
        pages.append(Page("steps", words.STEPS, words.STEPS_TITLE, [*_steps(problem, details)]))
    if details.trials:
        blocks = [*_comparison(plan, details.trials)]
        pages.append(Page("methods", words.METHODS, words.METHODS_TITLE, blocks))
    return replace(report, pages=pages)


def _front(plan: Evaluation, front: Sequence[FrontPoint]) -> Iterator[Block]:
    problem, count = plan.problem, len(plan.stations)

    def efficiency(stations: float, cycle: float) -> float:
        return 100 * problem.work / (stations * cycle)

    def row(point: FrontPoint) -> list[Entry]:
        if point.cycle is None:
            return [point.stations, None, point.bound, None, words.NONE_FOUND]
        remarks = [words.THIS_PLAN] * (point.stations == count and point.cycle == plan.cycle)
        remarks += [words.PROVEN] * (not exceeds(point.cycle, point.bound))
        figures = point.cycle, point.bound, efficiency(point.stations, point.cycle)
        return [point.stations, *figures, words.LISTED(items=remarks)]

    points = [(point.stations, point.cycle) for point in front if point.cycle]
    labels = [f"{efficiency(*point):.0f} %" for point in points if len(points) <= _MOST_LABELS]
    others = [point for point in points if point[0] != count]
    curves = [
        Curve(Paint(words.SHORTEST_FOUND, style.ACCENT), points, labels=labels),
        Curve(Paint("", style.ACCENT), others, joined=False, marked=True),
        Curve(Paint(words.CHOSEN, "#E19A4B"), [(count, plan.cycle)], joined=False, marked=True),
    ]
    yield Plot(words.FRONT_CHART, words.STATIONS, timed(words.CYCLE, problem), curves, True)
    if labels:
        yield Note(words.FRONT_LABELS, Tone.QUIET)
    times = [Column(timed(name, problem)) for name in (words.SHORTEST_FOUND, words.LOWER_BOUND)]
    columns = [Column(words.STATIONS), *times, Column(words.EFFICIENCY, 1), Column(words.REMARK)]
    yield Table(columns, [*map(row, front)])


def _steps(problem: Problem, details: Details) -> Iterator[Block]:
    steps, ranking = details.steps, details.ranking
    if details.legend:
        yield Note(details.legend, Tone.QUIET)
    columns: dict[Column, list[Entry]] = {
        Column(words.STATION): [str(step.station) for step in steps],
        Column(timed(words.AVAILABLE, problem)): [step.available for step in steps],
        Column(words.CANDIDATES, wraps=True): [
            words.LISTED(items=list(step.candidates) or "–") for step in steps
        ],
        Column(words.PICKED): [", ".join(step.chosen) for step in steps],
        Column(timed(words.DURATION, problem)): [step.duration for step in steps],
        Column(timed(words.IDLE, problem)): [None if s.chosen else s.available for s in steps],
    }
    if any(step.rule for step in steps):
        columns[Column(words.RULE)] = [step.rule for step in steps]
    yield Table(list(columns), list(zip(*columns.values(), strict=True)), grouped=True)
    if ranking:
        yield Heading(words.ORDER_OF_PRIORITY)
        headers = words.TASK, timed(words.DURATION, problem), ranking.name
        yield Table([*map(Column, headers)], ranking.tasks)


def _comparison(plan: Evaluation, trials: Sequence[Trial]) -> Iterator[Block]:
    """The first trial is the default method's, which may have kept the workbook's plan."""
    problem = plan.problem.at_cycle(plan.cycle)
    trials = [replace(trials[0], plan=plan.plan, note=words.THIS_PLAN), *trials[1:]]
    results = {one.method: Evaluation(problem, one.plan) for one in trials if one.plan}

    def row(trial: Trial) -> list[Entry]:
        if not (own := results.get(trial.method)):
            return [trial.method, None, None, None, None, None, trial.note]
        figures = len(own.stations), 100 * own.efficiency, own.idle_time, own.smoothness
        return [trial.method, *figures, trial.seconds, trial.note]

    yield Note(words.METHODS_NOTE(cycle=plan.cycle, unit=problem.unit, count=plan.least_stations))
    columns = [Column(words.METHOD), Column(words.STATIONS), Column(words.EFFICIENCY, 1)]
    columns += [Column(timed(words.IDLE, problem)), Column(words.SMOOTHNESS, 2)]
    yield Table(
        [*columns, Column(words.SECONDS, 2), Column(words.REMARK, wraps=True)], [*map(row, trials)]
    )
    counts = [len(own.stations) for own in results.values()]
    bars = Series(Paint("", style.colour_number(0)), counts, [*map(str, counts)])
    yield Columns(
        words.METHODS_CHART, words.METHOD, words.STATIONS, [*results], [bars], stacked=False
    )
