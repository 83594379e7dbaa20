"""The page that users edit: a row for each run of periods with the same crew."""

from xlplanner.catalogue import Text, shared
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planners.staffing.evaluate import Evaluation
from xlplanner.planners.staffing.plan import Stretch
from xlplanner.planners.staffing.problem import Problem
from xlplanner.planners.staffing.tables import STATION, UNIT
from xlplanner.planners.staffing.words import results as words
from xlplanner.report.model import Column, Entry, Page, Table


def plan_page(plan: Evaluation) -> Page:
    problem = plan.problem
    decisions = words.FROM_PERIOD, words.TO_PERIOD, words.OPERATORS
    columns = [
        *map(Column, (UNIT, STATION, words.ACTIVITY)),
        *(Column(header, editable=True) for header in decisions),
        *([Column(words.WHEN)] if problem.label(0) else []),
    ]
    rows = [_row(problem, one) for stay in plan.stays.values() for one in stay.stretches]
    table = Table(columns, rows, filtered=True, grouped=True)
    return Page(PLAN_ROLE, shared.PLAN, words.PLAN_TITLE, [table])


def _row(problem: Problem, stretch: Stretch) -> list[Entry]:
    first, last = stretch.periods[0], stretch.periods[-1]
    row: list[Entry] = [
        problem.units[stretch.visit.unit],
        problem.stations[stretch.visit.station].name,
        _activity(stretch),
        problem.number(first),
        problem.number(last),
        stretch.operators,
    ]
    if problem.label(0):
        row.append(" – ".join(map(problem.label, sorted({first, last}))))
    return row


def _activity(stretch: Stretch) -> Text:
    is_work = stretch.operators or not stretch.visit.hours
    return words.ACTIVITIES["setup" if stretch.is_setup else "work" if is_work else "wait"]
