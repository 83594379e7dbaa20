"""The summary, the comparison with the initial plan, and the order of the pages."""

from collections.abc import Mapping

from xlplanner.catalogue import Text, shared
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planners.corrugator.dispatch import initial_plan
from xlplanner.planners.corrugator.evaluate import Evaluation
from xlplanner.planners.corrugator.problem import Order, Problem
from xlplanner.planners.corrugator.sheets import trim
from xlplanner.planners.corrugator.sheets.lists import Lists
from xlplanner.planners.corrugator.sheets.timeline import (
    MOST_SHOWN,
    in_detail,
    overview,
    paints_by_grade,
)
from xlplanner.planners.corrugator.tables import MACHINE
from xlplanner.planners.corrugator.words import results as words
from xlplanner.planners.corrugator.working_time import DAY
from xlplanner.report import style
from xlplanner.report.model import (
    Block,
    Column,
    Columns,
    Entry,
    Figure,
    Note,
    Page,
    Paint,
    Report,
    Series,
    Table,
    Tone,
)

_INITIAL, _FINAL = Paint(words.INITIAL, trim.BASELINE_COLOUR), Paint(words.FINAL, style.ACCENT)


def report(plan: Evaluation, why_late: Mapping[Order, Text]) -> Report:
    problem, paints = plan.problem, paints_by_grade(plan.problem)
    initial, lists = Evaluation(problem, initial_plan(problem)), Lists(plan, paints)
    compared = _compared(plan, initial)
    pages = [
        Page(PLAN_ROLE, shared.PLAN, shared.SCHEDULE_TITLE, [lists.plan()]),
        Page("gantt", shared.GANTT, shared.GANTT_TITLE, [*in_detail(plan, paints)]),
        Page("by_machine", words.BY_MACHINE, words.BY_MACHINE_TITLE, [*lists.by_machine()]),
        Page("deliveries", words.DELIVERIES, words.DELIVERIES_TITLE, [lists.orders(why_late)]),
        *(trim.pages(plan, initial, paints) if problem.trim else ()),
        Page("initial_and_final", words.COMPARISON, words.COMPARISON_TITLE, compared),
    ]
    figures, chart = _figures(plan, initial), overview(plan, paints)
    return Report(figures, _gain(plan, initial), [_objective_note(plan)], chart, pages)


def report_size(problem: Problem) -> int:
    """In cells, with each job that is drawn counted as the cells that would take as long."""
    per_order, per_listed, per_drawn = (45, 30, 130) if problem.trim else (35, 12, 50)
    orders = len(problem.orders)
    listed, drawn = min(orders, MOST_SHOWN * len(problem.in_service)), min(orders, MOST_SHOWN)
    return per_order * orders + per_listed * listed + per_drawn * drawn


def _figures(plan: Evaluation, initial: Evaluation) -> list[Figure]:
    def beside(label: Text, value: float, other: float, decimals: int = 0) -> Figure:
        caption = words.INITIAL_PLAN(value=round(other, decimals))
        return Figure(label, value, caption, decimals=decimals)

    problem = plan.problem
    of_all = words.OUT_OF(count=len(problem.orders), value=len(initial.late))
    days = shared.DAYS_FROM_START(days=plan.makespan / DAY)
    own = [beside(shared.CHANGEOVERS, plan.changeovers, initial.changeovers)]
    if problem.trim:
        own = [
            beside(words.PAPER, plan.area, initial.area),
            beside(words.WASTE_SHARE, 100 * plan.waste_share, 100 * initial.waste_share, 1),
        ]
    return [
        Figure(shared.LATE_ORDERS, len(plan.late), of_all, Tone.BAD if plan.late else Tone.PLAIN),
        beside(words.LATENESS, plan.tardiness, initial.tardiness),
        beside(words.MACHINE_TIME, plan.total_time, initial.total_time),
        *own,
        Figure(shared.PRODUCTION_ENDS, problem.moment(plan.makespan), days),
    ]


def _gain(plan: Evaluation, initial: Evaluation) -> Text:
    if plan.problem.trim:
        return trim.saving(plan, initial)
    names = words.THE_LATENESS, words.THE_DURATION if plan.problem.ends_early else words.THE_MINUTES
    changes = [
        words.GOES(what=name, before=before, now=now)
        for name, before, now in zip(names, initial.rank, plan.rank, strict=False)
        if round(before) != round(now)
    ]
    if len(changes) == 2:
        changes = [words.BOTH(one=changes[0], other=changes[1])]
    return words.AGAINST_INITIAL(changes=changes or words.NO_GAIN)


def _objective_note(plan: Evaluation) -> Text:
    problem = plan.problem
    then = words.THEN_FINISH if problem.ends_early else words.THEN_MINUTES
    if problem.trim is None:
        return words.OBJECTIVE_MEANS(then=then)
    return words.TRIM_OBJECTIVE_MEANS(
        run=problem.trim.run_cost, roll=problem.trim.roll_cost, objective=plan.objective, then=then
    )


def _compared(plan: Evaluation, initial: Evaluation) -> list[Block]:
    before, rows = _measures(initial), list[list[Entry]]()
    for name, now in _measures(plan).items():
        share = 100 * (now / before[name] - 1) if before[name] else None
        rows.append([name, before[name], now, round(now) - round(before[name]), share])
    headers = (words.INITIAL, words.FINAL, words.DIFFERENCE)
    columns = [Column(words.MEASURE), *(Column(one, 0) for one in headers), Column(words.SHARE, 1)]

    series = [_loads(initial, _INITIAL), _loads(plan, _FINAL)]
    names = [machine.name for machine in plan.problem.in_service]
    chart = Columns(words.LOAD_TITLE, MACHINE, words.HOURS, names, series, stacked=False)
    about = words.INITIAL_IS_ALONE if plan.problem.trim else words.INITIAL_IS
    return [Note(about, Tone.QUIET), Table(columns, rows), chart]


def _measures(plan: Evaluation) -> dict[Text, float]:
    measures = {
        shared.LATE_ORDERS: len(plan.late),
        words.LATENESS: plan.tardiness,
        words.MACHINE_TIME: plan.total_time,
        shared.CHANGEOVERS: plan.changeovers,
        shared.CHANGEOVER_TIME: plan.changeover_minutes,
        words.DURATION: plan.makespan,
    }
    if plan.problem.trim is None:
        return measures
    return measures | {
        words.RUNS: len(plan.jobs),
        words.ROLL_CHANGES: plan.roll_changes,
        words.PAPER: plan.area,
        words.WASTE: plan.waste,
    }


def _loads(plan: Evaluation, paint: Paint) -> Series:
    hours = [
        sum(entry.changeover + entry.minutes for entry in plan.by_machine[machine]) / 60
        for machine in plan.problem.in_service
    ]
    return Series(paint, hours, [f"{one:.0f}" for one in hours])
