"""An evaluated plan as a report."""

import math
from collections.abc import Iterator, Sequence

from xlplanner.catalogue import Text
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planners.staffing.dispatch import dispatch
from xlplanner.planners.staffing.evaluate import Evaluation, Stay
from xlplanner.planners.staffing.plan import Stretch
from xlplanner.planners.staffing.sheets.costs import cost_chart, cost_page
from xlplanner.planners.staffing.tables import STATION, UNIT
from xlplanner.planners.staffing.words import results as words
from xlplanner.report import model
from xlplanner.report.model import Alarming, Bar, Column, Entry, Figure, Page, Paint, Series, Table
from xlplanner.report.style import ACCENT, RED, RULE, colour_number
from xlplanner.report.summary import gain_text

_SETUP = Paint(words.ACTIVITIES["setup"], "#D9B8FF", hatched=True)
_WAIT = Paint(words.ACTIVITIES["wait"], "#A8ADB3", hatched=True)
_MOST_IN_LEGEND = 12  # units; with more, colours repeat and only labels tell them apart
_MOST_STATION_COLUMNS = 12
_PERIODS_IN_A_CHART = 40
_LONGEST_OVERVIEW = 200  # periods; one Gantt of more would be a blur


def report(plan: Evaluation) -> model.Report:
    roster, labour = dispatch(plan.problem), plan.problem.labour
    plain = Evaluation(plan.problem, roster.plan()) if roster else None
    notes = [words.OBJECTIVE_MEANS]
    if labour.assignment_cost < 0 and plan.surplus_hours:
        prices = {"idle": labour.idle_cost, "wage": labour.wage}
        notes.append(words.IDLE_IS_DEARER(hours=plan.surplus_hours, **prices))
    sheets, is_long = _Sheets(plan), len(plan.problem.periods) > _LONGEST_OVERVIEW
    return model.Report(
        figures=_figures(plan, plain),
        comparison=gain_text(words.BASELINE, plain.costs.total, plan.costs.total)
        if plain
        else words.PLAIN_DOES_NOT_FIT,
        method_notes=notes,
        chart=cost_chart(plan, plain) if is_long else sheets.gantt(overview=True),
        pages=[
            Page(PLAN_ROLE, words.PLAN, words.PLAN_TITLE, [sheets.plan()]),
            Page("gantt", words.GANTT, words.GANTT_PAGE_TITLE, [sheets.gantt(overview=False)]),
            Page("by_station", words.BY_STATION, words.BY_STATION_TITLE, [sheets.by_station()]),
            Page("by_period", words.BY_PERIOD, words.BY_PERIOD_TITLE, [sheets.by_period()]),
            Page("operators", words.OPERATORS, words.OPERATORS_TITLE, [*sheets.operator_charts()]),
            cost_page(plan, plain),
        ],
    )


def _figures(plan: Evaluation, plain: Evaluation | None) -> list[Figure]:
    def cost(label: Text, key: str) -> Figure:
        caption = words.PLAIN_VALUE(value=getattr(plain.costs, key)) if plain else ""
        return Figure(label, getattr(plan.costs, key), caption)

    problem = plan.problem
    available = words.OUT_OF_HOURS(hours=sum(problem.available) * problem.labour.hours)
    window = words.WINDOW_ENDS(period=problem.number(len(problem.periods) - 1))
    overtime = words.PLAIN_VALUE(value=plain.overtime_hours) if plain else ""
    return [
        cost(words.TOTAL_COST, "total"),
        cost(words.LABOUR_COST, "labour"),
        cost(words.HOLDING_COST, "holding"),
        Figure(words.OVERTIME_HOURS, plan.overtime_hours, overtime),
        Figure(words.IDLE_HOURS, plan.idle_hours, available),
        Figure(words.LAST_PERIOD, problem.number(plan.makespan - 1), window),
    ]


class _Sheets:
    def __init__(self, plan: Evaluation) -> None:
        self._plan, self._problem = plan, plan.problem
        self._at_station: list[list[Stay]] = [[] for _ in plan.problem.stations]
        for stay in sorted(plan.stays.values(), key=lambda stay: stay.start):
            self._at_station[stay.visit.station].append(stay)

    def plan(self) -> Table:
        number = self._problem.number
        columns = [
            Column(UNIT),
            Column(STATION),
            Column(words.ACTIVITY),
            *(
                Column(header, editable=True)
                for header in (words.FROM_PERIOD, words.TO_PERIOD, words.OPERATORS)
            ),
        ]
        rows: list[list[Entry]] = [
            [
                self._problem.units[stay.visit.unit],
                self._problem.stations[stay.visit.station].name,
                _activity(one),
                number(one.periods[0]),
                number(one.periods[-1]),
                one.operators,
            ]
            for stay in self._plan.stays.values()
            for one in stay.stretches
        ]
        return Table(columns, rows, filtered=True, grouped=True)

    def gantt(self, overview: bool) -> model.Gantt:
        with_crews = not overview and len(self._problem.periods) <= _PERIODS_IN_A_CHART
        title = words.GANTT_WITH_CREWS if with_crews else words.GANTT_TITLE
        rows = [
            (station.name, [bar for stay in stays for bar in self._bars(stay, with_crews)])
            for station, stays in zip(self._problem.stations, self._at_station, strict=True)
        ]
        return model.Gantt(title, STATION, rows, overview, words.END_OF_PERIOD)

    def _bars(self, stay: Stay, with_crews: bool) -> Iterator[Bar]:
        unit, zero = self._problem.units[stay.visit.unit], self._problem.number(-1)
        name = words.NAMED_UNIT(unit=unit) if len(self._problem.units) <= _MOST_IN_LEGEND else ""
        ready = stay.start + stay.visit.setup_periods
        label = f"{unit} ({_crews(stay)})" if with_crews else unit
        for start, end, paint, text in (
            (stay.start, ready, _SETUP, ""),
            (ready, stay.end, Paint(name, colour_number(stay.visit.unit)), label),
            (stay.end, stay.leaves, _WAIT, ""),
        ):
            if end > start:
                yield Bar(zero + start, zero + end, paint, text)

    def by_station(self) -> Table:
        plan, problem = self._plan, self._problem
        headers = (STATION, UNIT, words.ENTERS, words.LAST_PERIOD, words.WAITS)
        columns = [
            *map(Column, headers),
            Column(words.CREWS, wraps=True),
            *map(Column, (words.WORKLOAD, words.OVERTIME, words.SURPLUS)),
        ]
        rows: list[list[Entry]] = [
            [
                station.name,
                problem.units[stay.visit.unit],
                problem.number(stay.start),
                problem.number(stay.end - 1),
                stay.leaves - stay.end or None,
                _crews(stay),
                stay.visit.hours,
                plan.overtime(stay) or None,
                plan.surplus(stay) or None,
            ]
            for station, stays in zip(problem.stations, self._at_station, strict=True)
            for stay in stays
        ]
        hours = sum(stay.visit.hours for stay in plan.stays.values())
        total: list[Entry] = [
            words.TOTAL,
            *[None] * 5,
            hours,
            plan.overtime_hours,
            plan.surplus_hours,
        ]
        return Table(columns, rows, total, filtered=True, grouped=True)

    def operator_charts(self) -> Iterator[model.Columns]:
        plan, count = self._plan, len(self._problem.periods)
        length = math.ceil(count / math.ceil(count / _PERIODS_IN_A_CHART))
        for first in range(0, count, length):
            part = slice(first, first + length)
            yield model.Columns(
                words.OPERATORS_CHART,
                words.PERIOD,
                words.OPERATORS,
                [str(self._problem.number(period)) for period in range(count)[part]],
                [
                    _counts(Paint(words.WORKING, ACCENT), plan.working[part]),
                    _counts(Paint(words.SETTING_UP, _SETUP.colour), plan.setting_up[part]),
                    _counts(Paint(words.IDLE, RULE), plan.idle[part]),
                ],
                [Series(Paint(words.AVAILABLE, RED), self._problem.available[part])],
            )

    def by_period(self) -> Table:
        plan, problem = self._plan, self._problem
        used = zip(problem.available, plan.working, plan.setting_up, strict=True)
        columns: dict[Text, Sequence[Entry]] = {
            words.PERIOD: [problem.number(period) for period in range(len(problem.periods))],
            words.PERIOD_NAME: [period.label for period in problem.periods],
            words.AVAILABLE: [Alarming(there) if a + b > there else there for there, a, b in used],
            words.WORKING: plan.working,
            words.SETTING_UP: plan.setting_up,
            words.IDLE: plan.idle,
        }
        if not any(columns[words.PERIOD_NAME]):
            del columns[words.PERIOD_NAME]
        if len(problem.stations) <= _MOST_STATION_COLUMNS:
            for station, stays in zip(problem.stations, self._at_station, strict=True):
                crews = {
                    period: one.operators or None
                    for stay in stays
                    for one in stay.stretches
                    for period in one.periods
                }
                header = words.AT_STATION(station=station.name)
                columns[header] = list(map(crews.get, range(len(problem.periods))))
        rows = list(zip(*columns.values(), strict=True))
        return Table(list(map(Column, columns)), rows, filtered=True)


def _activity(stretch: Stretch) -> Text:
    is_work = stretch.operators or not stretch.visit.hours
    return words.ACTIVITIES["setup" if stretch.is_setup else "work" if is_work else "wait"]


def _crews(stay: Stay) -> str:
    return " · ".join(map(str, stay.crews()))


def _counts(paint: Paint, counts: list[int]) -> Series:
    return Series(paint, counts, [str(count or "") for count in counts])
