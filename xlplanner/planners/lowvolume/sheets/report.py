"""An evaluated plan as a report: its figures, and which sheets it gets."""

from xlplanner.catalogue import Text
from xlplanner.planners.lowvolume.dispatch import naive_lead_times
from xlplanner.planners.lowvolume.evaluate import Evaluation
from xlplanner.planners.lowvolume.line import Line
from xlplanner.planners.lowvolume.problem import Problem
from xlplanner.planners.lowvolume.sheets.gantt import MOST_TASKS_DRAWN, gantt_page, overview
from xlplanner.planners.lowvolume.sheets.labour import labour_page
from xlplanner.planners.lowvolume.sheets.look import Look, percent
from xlplanner.planners.lowvolume.sheets.operators import operators_page
from xlplanner.planners.lowvolume.sheets.tasks import plan_page, stations_page
from xlplanner.planners.lowvolume.sheets.units import units_page
from xlplanner.planners.lowvolume.words import results as words
from xlplanner.report.model import Figure, Report
from xlplanner.report.summary import gain_text

_CELLS_PER_TASK, _CELLS_PER_BAR = 11, 15  # a bar takes as long to write as so many cells


def report(plan: Evaluation) -> Report:
    problem, look, line = plan.problem, Look(plan.problem), Line(plan.problem)
    naive = naive_lead_times(line)
    naive_last, naive_sum = line.time(naive[-1]), line.time(sum(naive))
    pages = [plan_page(plan, look), gantt_page(plan, look), units_page(plan, look)]
    if plan.labour.work:
        pages += [labour_page(plan, look), operators_page(plan, look)]
    # In a longer plan, its own filter lists a station.
    if len(problem.stations) > 1 and problem.size <= MOST_TASKS_DRAWN:
        pages.append(stations_page(plan, look))
    return Report(
        figures=_figures(plan, naive_last, naive_sum, look),
        comparison=gain_text(words.BASELINE, naive_sum, plan.lead_time_sum),
        method_notes=[words.OBJECTIVE_MEANS],
        chart=overview(plan, look),
        pages=pages,
    )


def report_size(problem: Problem) -> int:
    cells = problem.size * (_CELLS_PER_TASK + len(problem.skills))
    unit_bars = len(problem.units) * len(problem.stations)
    if problem.size > MOST_TASKS_DRAWN:
        return cells + _CELLS_PER_BAR * unit_bars
    return 2 * cells + _CELLS_PER_BAR * (problem.size + unit_bars)


def _figures(plan: Evaluation, naive_last: float, naive_sum: float, look: Look) -> list[Figure]:
    def figure(label: Text, value: float, caption: Text) -> Figure:
        return Figure(label, value, caption, decimals=0 if value % 1 == 0 else 2)

    def time(label: Text, value: float, simple: float) -> Figure:
        return figure(label, value, words.SIMPLE_PLAN(unit=look.time_unit, value=simple))

    labour, unit = plan.labour, look.labour_unit
    figures = [
        time(words.LEAD_TIME, plan.lead_time, naive_last),
        time(words.LEAD_TIME_SUM, plan.lead_time_sum, naive_sum),
    ]
    if not labour.work:
        tasks = words.TASKS(count=plan.problem.size)
        return [*figures, figure(words.UNITS, len(plan.plan.order), tasks)]
    working = words.WHILE_WORKING(share=percent(labour.efficiency_working))
    return [
        *figures,
        figure(words.WORK, labour.work, words.WITH_CREW(unit=unit, crew=plan.problem.crew)),
        figure(words.IDLE, labour.idle, words.OVER_WINDOW(unit=unit, window=plan.window)),
        figure(words.IDLE_WORKING, labour.idle_working, words.AT_WORK(unit=unit)),
        Figure(words.EFFICIENCY, percent(labour.efficiency), working, decimals=1),
    ]
