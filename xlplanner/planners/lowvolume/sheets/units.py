"""The sheet of the units: when each comes out, and why."""

from itertools import takewhile

from xlplanner.catalogue import Text, shared
from xlplanner.planners.lowvolume.evaluate import Evaluation, tidy
from xlplanner.planners.lowvolume.flow import Visit, time_by_station
from xlplanner.planners.lowvolume.problem import TOLERANCE
from xlplanner.planners.lowvolume.sheets.look import Look
from xlplanner.planners.lowvolume.words import inputs as headers
from xlplanner.planners.lowvolume.words import results as words
from xlplanner.report import model
from xlplanner.report.model import Column, Page, Table


def units_page(plan: Evaluation, look: Look) -> Page:
    timed = shared.START, words.LEAD_TIME, words.IN_PLANT
    columns = [Column(words.POSITION), Column(headers.MODEL), Column(words.UNIT)]
    columns += [Column(look.timed(name)) for name in timed]
    columns += [Column(look.laboured(words.WORK)), Column(words.WHAT_DECIDES, wraps=True)]
    rows: list[list[model.Entry]] = []
    for position, (visits, lead_time) in enumerate(zip(plan.flow, plan.lead_times, strict=True), 1):
        entries = [entry for visit in visits for entry in plan.entries[visit.stay]]
        start = min((entry.start for entry in entries), default=lead_time)
        times = tidy(start), lead_time, tidy(lead_time - start)
        work, last = tidy(sum(entry.task.work for entry in entries)), visits[-1]
        rows.append([position, *look.unit_cells[last.unit], *times, work, _why(plan, last)])
    return Page("units", words.LEAD_TIMES, words.UNITS_TITLE, [Table(columns, rows, filtered=True)])


def _why(plan: Evaluation, last: Visit) -> Text:
    """Which unit it waits for, and where most of its lead time goes."""
    problem, wait = plan.problem, words.WAITS_FOR_NONE
    if ahead := next((visit for visit in last.chain() if visit.unit != last.unit), None):
        station = problem.stations[ahead.station].name
        wait = words.WAITS_FOR(unit=problem.name(ahead.unit), station=station, until=ahead.finishes)
    at, time = time_by_station(last)[0]
    most = words.TAKES_MOST(
        station=problem.stations[at].name, time=time, total=last.finishes, unit=problem.time_unit
    )
    return words.WHY(wait=wait, most=most, late=_late_start(plan, last))


def _late_start(plan: Evaluation, last: Visit) -> Text | str:
    """Where a pin, the freeze or an edit leaves the unit standing."""
    for visit in takewhile(lambda visit: visit.unit == last.unit, last.chain()):
        start = min((entry.start for entry in plan.entries[visit.stay]), default=visit.enters)
        if start > visit.enters + TOLERANCE:
            station = plan.problem.stations[visit.station].name
            return words.STARTS_LATE(station=station, start=start, enters=visit.enters)
    return ""
