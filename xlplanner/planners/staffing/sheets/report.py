"""The summary's figures, and the pages in their order."""

from xlplanner.catalogue import Text, shared
from xlplanner.planners.staffing.dispatch import dispatch
from xlplanner.planners.staffing.evaluate import Evaluation
from xlplanner.planners.staffing.problem import Problem
from xlplanner.planners.staffing.sheets.costs import cost_chart, cost_page
from xlplanner.planners.staffing.sheets.operators import operators_page, period_page
from xlplanner.planners.staffing.sheets.plan import plan_page
from xlplanner.planners.staffing.sheets.stations import gantt, station_page
from xlplanner.planners.staffing.words import results as words
from xlplanner.report.model import Figure, Page, Report
from xlplanner.report.summary import gain_text

_LONGEST_OVERVIEW = 200  # periods; one Gantt of more would be a blur
_CELLS_FOR_A_VISIT = 50  # its rows, and what its bars cost to write
_CELLS_FOR_A_PERIOD = 15


def report(plan: Evaluation) -> Report:
    roster, labour = dispatch(plan.problem), plan.problem.labour
    simple = Evaluation(plan.problem, roster.plan()) if roster else None
    comparison = words.SIMPLE_DOES_NOT_FIT
    if simple:
        comparison = gain_text(words.BASELINE, simple.costs.total, plan.costs.total)
    notes = [words.OBJECTIVE_MEANS]
    if labour.assignment_cost < 0 and (hours := plan.surplus_hours):
        notes.append(words.IDLE_IS_DEARER(idle=labour.idle_cost, wage=labour.wage, hours=hours))
    is_long = len(plan.problem.periods) > _LONGEST_OVERVIEW
    return Report(
        figures=_figures(plan, simple),
        comparison=comparison,
        method_notes=notes,
        chart=cost_chart(plan, simple) if is_long else gantt(plan, overview=True),
        pages=[
            plan_page(plan),
            Page("gantt", shared.GANTT, shared.GANTT_TITLE, [gantt(plan, overview=False)]),
            station_page(plan),
            period_page(plan),
            operators_page(plan),
            cost_page(plan, simple),
        ],
    )


def report_size(problem: Problem) -> int:
    return _CELLS_FOR_A_VISIT * len(problem.visits) + _CELLS_FOR_A_PERIOD * len(problem.periods)


def _figures(plan: Evaluation, simple: Evaluation | None) -> list[Figure]:
    def cost(label: Text, key: str) -> Figure:
        caption = words.SIMPLE_VALUE(value=getattr(simple.costs, key)) if simple else ""
        return Figure(label, getattr(plan.costs, key), caption)

    problem, last = plan.problem, plan.makespan - 1
    available = words.OUT_OF_HOURS(hours=sum(problem.available) * problem.labour.hours)
    limit = words.WINDOW_ENDS(period=problem.number(len(problem.periods) - 1))
    overtime = words.SIMPLE_VALUE(value=simple.overtime_hours) if simple else ""
    return [
        cost(words.TOTAL_COST, "total"),
        cost(words.LABOUR_COST, "labour"),
        cost(words.HOLDING_COST, "holding"),
        Figure(words.OVERTIME_HOURS, plan.overtime_hours, overtime),
        Figure(words.IDLE_HOURS, plan.idle_hours, available),
        Figure(words.LAST_PERIOD, problem.number(last), problem.label(last) or limit),
    ]
