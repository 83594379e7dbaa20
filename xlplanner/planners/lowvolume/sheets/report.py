"""An evaluated plan as a report: its figures, and the lists of tasks and units."""

from collections.abc import Iterator, Sequence

from xlplanner.catalogue import Text, shared
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planners.lowvolume.dispatch import naive_plan
from xlplanner.planners.lowvolume.evaluate import Entry, Evaluation, tidy
from xlplanner.planners.lowvolume.flow import Visit, time_by_station
from xlplanner.planners.lowvolume.sheets.gantt import overview, task_gantts
from xlplanner.planners.lowvolume.sheets.labour import labour_page, operators_page
from xlplanner.planners.lowvolume.sheets.look import Look, percent
from xlplanner.planners.lowvolume.words import inputs as headers
from xlplanner.planners.lowvolume.words import results as words
from xlplanner.report import model
from xlplanner.report.model import Column, Figure, Page, Table
from xlplanner.report.summary import gain_text

_MOST_LISTED_TWICE = 3_000  # tasks; beyond them the plan's own filter lists a station


def report(plan: Evaluation) -> model.Report:
    problem, look = plan.problem, Look(plan.problem)
    naive = Evaluation(problem, naive_plan(problem))
    pages = [
        Page(PLAN_ROLE, shared.PLAN, words.PLAN_TITLE, [_plan_table(plan, look)]),
        Page("gantt", shared.GANTT, shared.GANTT_TITLE, list(task_gantts(plan, look))),
        Page("units", words.LEAD_TIMES, words.UNITS_TITLE, [_units_table(plan, look)]),
    ]
    if plan.labour.work:
        pages += [labour_page(plan, look), operators_page(plan, look)]
    if len(problem.stations) > 1 and problem.size <= _MOST_LISTED_TWICE:
        lists = list(_station_lists(plan, look))
        pages.append(Page("by_station", shared.BY_STATION, words.BY_STATION_TITLE, lists))
    return model.Report(
        figures=_figures(plan, naive, look),
        comparison=gain_text(words.BASELINE, naive.lead_time_sum, plan.lead_time_sum),
        method_notes=[words.OBJECTIVE_MEANS],
        chart=overview(plan, look),
        pages=pages,
    )


def _figures(plan: Evaluation, naive: Evaluation, look: Look) -> list[Figure]:
    def figure(label: Text, value: float, caption: Text) -> Figure:
        return Figure(label, value, caption, decimals=0 if value % 1 == 0 else 2)

    def time(label: Text, value: float, simple: float) -> Figure:
        return figure(label, value, words.SIMPLE_PLAN(unit=look.time_unit, value=simple))

    labour, unit = plan.labour, look.labour_unit
    figures = [
        time(words.LEAD_TIME, plan.lead_time, naive.lead_time),
        time(words.LEAD_TIME_SUM, plan.lead_time_sum, naive.lead_time_sum),
    ]
    if not labour.work:
        return [
            *figures,
            figure(words.UNITS, len(plan.plan.order), words.TASKS(count=plan.problem.size)),
        ]
    working = words.WHILE_WORKING(share=percent(labour.efficiency_working))
    return [
        *figures,
        figure(words.WORK, labour.work, words.WITH_CREW(unit=unit, crew=plan.problem.crew)),
        figure(words.IDLE, labour.idle, words.OVER_WINDOW(unit=unit, window=plan.window)),
        figure(words.IDLE_WORKING, labour.idle_working, words.AT_WORK(unit=unit)),
        Figure(words.EFFICIENCY, percent(labour.efficiency), working, decimals=1),
    ]


def _plan_table(plan: Evaluation, look: Look) -> Table:
    """Tasks that a plan leaves out get no row: the check names them."""
    problem = plan.problem
    entries = [entry for own in plan.entries.values() for entry in _by_start(own)]
    lines = [Column(headers.LINE)] if problem.stations[0].line else []
    columns = [Column(headers.MODEL), Column(words.UNIT), *lines, Column(headers.STATION)]
    rows = [
        [
            look.painted(entry.step.unit),
            str(entry.step.unit.number),
            *([station.line] if lines else []),
            station.name,
            *_task_cells(entry),
        ]
        for entry in entries
        for station in [problem.stations[entry.station]]
    ]
    items = [problem.item(entry.step) for entry in entries]
    columns += _task_columns(look, editable=True)
    return Table(columns, rows, filtered=True, grouped=True, items=items)


def _station_lists(plan: Evaluation, look: Look) -> Iterator[model.Block]:
    columns = [Column(headers.MODEL), Column(words.UNIT), *_task_columns(look, editable=False)]
    is_first = True
    for number, station in enumerate(plan.problem.stations):
        rows = [
            [look.painted(entry.step.unit), str(entry.step.unit.number), *_task_cells(entry)]
            for entry in _by_start(plan.at_station(number))
        ]
        if rows:
            heading = words.STATION_HEADING(name=station.name, crew=sum(station.crew))
            yield model.Heading(heading, new_page=not is_first)
            yield Table(columns, rows, grouped=True)
            is_first = False


def _task_columns(look: Look, editable: bool) -> list[Column]:
    return [
        Column(headers.TASK),
        Column(look.timed(shared.START), editable=editable),
        Column(look.timed(shared.END)),
        Column(look.timed(headers.DURATION)),
        *map(Column, look.skill_headers),
    ]


def _task_cells(entry: Entry) -> list[model.Entry]:
    times = map(tidy, (entry.end, entry.task.duration))
    return [entry.task.name, entry.start, *times, *(need or None for need in entry.task.needs)]


def _by_start(entries: Sequence[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: entry.start)


def _units_table(plan: Evaluation, look: Look) -> Table:
    columns = [Column(words.POSITION), Column(headers.MODEL), Column(words.UNIT)]
    columns += [
        Column(look.timed(name)) for name in (shared.START, words.LEAD_TIME, words.IN_PLANT)
    ]
    columns += [Column(look.laboured(words.WORK)), Column(words.WHAT_DECIDES, wraps=True)]
    rows: list[list[model.Entry]] = []
    for position, (visits, lead_time) in enumerate(zip(plan.flow, plan.lead_times, strict=True), 1):
        unit = visits[0].unit
        entries = [entry for visit in visits for entry in plan.entries[unit, visit.station]]
        start = min((entry.start for entry in entries), default=lead_time)
        times = tidy(start), lead_time, tidy(lead_time - start)
        work = tidy(sum(entry.task.work for entry in entries))
        rows.append(
            [position, look.painted(unit), str(unit.number), *times, work, _why(plan, visits[-1])]
        )
    return Table(columns, rows, filtered=True)


def _why(plan: Evaluation, last: Visit) -> Text:
    """How much of a lead time is spent behind other units, and where most of it goes."""
    (station, time), *_ = time_by_station(last)
    most = {"station": plan.problem.stations[station].name, "time": tidy(time)}
    ahead = next((visit for visit in last.chain() if visit.unit != last.unit), None)
    if ahead is None:
        return words.WAITS_FOR_NONE(**most)
    where = plan.problem.stations[ahead.station].name
    about = {"unit": plan.problem.name(ahead.unit), "where": where, "until": tidy(ahead.finishes)}
    return words.WAITS_FOR(**about, **most)
