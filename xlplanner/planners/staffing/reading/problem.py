"""From the rows that were read to a problem, with the checks that span rows."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from itertools import pairwise

from xlplanner.catalogue import inputs as shared_words
from xlplanner.catalogue import say
from xlplanner.planners.staffing import tables
from xlplanner.planners.staffing.problem import (
    MOST_PERIODS,
    Labour,
    Period,
    Problem,
    Station,
    Visit,
)
from xlplanner.planners.staffing.words import inputs as words
from xlplanner.tables.findings import Findings
from xlplanner.tables.names import numbered
from xlplanner.tables.reader import Inputs
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import Id
from xlplanner.tables.values import is_blank

MOST_STATIONS, MOST_VISITS = 100, 5_000
MOST_STATION_PERIODS = 40_000  # each may be a row of the plan

_PERIOD_NUMBER = numbered("periodo", "period", "dia", "day", "semana", "week", "p", "t")


def read_problem(inputs: Inputs) -> Problem:
    findings = inputs.findings
    _check_size(inputs)
    station_rows = _line_by_line(inputs[tables.STATIONS], findings)
    workloads = _workloads(inputs[tables.WORKLOADS], station_rows, findings)
    periods, first_number = _periods(inputs[tables.PERIODS], findings)
    labour = _labour(inputs.settings, findings)
    findings.raise_errors()
    stations = tuple(
        Station(row["station"], row["line"], int(row["most_operators"]), row["holding_cost"])
        for row in station_rows
    )
    visits = tuple(
        _visit(unit, at, rows[station.name])
        for unit, rows in enumerate(workloads.values())
        for at, station in enumerate(stations)
    )
    return Problem(tuple(workloads), stations, visits, periods, labour, first_number)


def _check_size(inputs: Inputs) -> None:
    stations = inputs[tables.STATIONS]
    for table, most in (
        (tables.STATIONS, MOST_STATIONS),
        (tables.WORKLOADS, MOST_VISITS),
        (tables.PERIODS, min(MOST_PERIODS, MOST_STATION_PERIODS // max(1, len(stations)))),
    ):
        if len(rows := inputs[table]) > most:
            text = words.TOO_MANY(table=table.name, found=len(rows), most=most)
            inputs.findings.error(text, rows[most].start)
            inputs.findings.raise_errors()


def _line_by_line(rows: Sequence[Row], findings: Findings) -> list[Row]:
    lines: dict[str | None, list[Row]] = {}
    for row in rows:
        if row["station"] is not None:
            lines.setdefault(row["line"], []).append(row)
    if len(lines) > 1:
        for row in lines.get(None, ()):
            if not row.faulty:
                findings.error(words.LINE_MISSING(station=row["station"]), row.place("line"))
    _warn_if_unsorted([own[0] for own in lines.values()], "line", tables.LINE_ID, findings)
    for own in lines.values():
        _warn_if_unsorted(own, "station", tables.STATION_ID, findings)
    return [row for own in lines.values() for row in own]


def _workloads(
    rows: Sequence[Row], stations: Sequence[Row], findings: Findings
) -> dict[str, dict[str, Row]]:
    """By unit, then station."""
    units: dict[str, dict[str, Row]] = {}
    named = [row for row in rows if row["unit"] is not None and row["station"] is not None]
    for row in named:
        first = units.setdefault(row["unit"], {}).setdefault(row["station"], row)
        if first is not row:
            about = {"unit": row["unit"], "station": row["station"], "other": first.place("unit")}
            findings.error(words.WORKLOAD_TWICE(**about), row.place("unit"))
    firsts = [next(iter(own.values())) for own in units.values()]
    for first in firsts if len(named) == len(rows) else ():
        own = units[first["unit"]]
        if missing := [row["station"] for row in stations if row["station"] not in own]:
            text = words.WORKLOAD_MISSING(unit=first["unit"], stations=missing)
            findings.error(text, first.place("unit"))
    _warn_if_unsorted(firsts, "unit", tables.UNIT_ID, findings)
    return units


def _visit(unit: int, station: int, row: Row) -> Visit:
    periods = int(row["setup_periods"])
    crew = int(row["setup_crew"]) if periods else 0
    return Visit(unit, station, row["hours"], periods, crew, row.place("setup_crew"))


def _warn_if_unsorted(rows: Sequence[Row], key: str, kind: Id, findings: Findings) -> None:
    """The order of the rows decides, which may surprise someone who numbered them."""
    numbers = [kind.key(row[key] or "") for row in rows]
    if all(map(str.isdecimal, numbers)) and sorted(numbers, key=int) != numbers:
        findings.warn(words.ORDER_AS_TYPED(order=[row[key] for row in rows]), rows[0].place(key))


def _periods(rows: Sequence[Row], findings: Findings) -> tuple[tuple[Period, ...], int]:
    """And the number of the first. Numbers and dates are sorted; names stay as typed."""
    if any(row["period"] is None for row in rows) or not rows:
        return (), 1
    if all(_PERIOD_NUMBER(row["period"]).isdecimal() for row in rows):
        rows = _sorted(rows, _number, findings)
        for row, later in pairwise(rows):
            if _number(later) > _number(row) + 1:
                findings.error(words.PERIOD_MISSING(period=_number(row) + 1), later.place("period"))
        return tuple(map(_period, rows)), _number(rows[0])
    if all(isinstance(row.cells["period"].value, date) for row in rows):
        rows = _sorted(rows, lambda row: row["period"], findings)
    return tuple(_period(row, _label(row, findings)) for row in rows), 1


def _sorted(rows: Sequence[Row], key: Callable[[Row], int | str], findings: Findings) -> list[Row]:
    rows = sorted(rows, key=key)
    for row, later in pairwise(rows):
        if key(row) == key(later):
            text = shared_words.ID_REPEATED(found=later["period"], other=row.place("period"))
            findings.error(text, later.place("period"))
    return rows


def _number(row: Row) -> int:
    return int(_PERIOD_NUMBER(row["period"]))


def _period(row: Row, label: str = "") -> Period:
    return Period(int(row["operators"] or 0), label, row.place("operators"))


def _label(row: Row, findings: Findings) -> str:
    typed = row.cells["period"]
    if isinstance(typed.value, date):
        day = typed.value
        moment = day if isinstance(day, datetime) else datetime.combine(day, time())
        return say(moment, findings.language).removesuffix(" 00:00")
    return typed.text


def _labour(settings: Row, findings: Findings) -> Labour:
    if settings["max_overtime"] and is_blank(settings.cells["overtime_wage"]):
        findings.error(words.OVERTIME_UNPRICED, settings.place("max_overtime"))
    return Labour(
        hours=settings["regular_hours"],
        wage=settings["wage"],
        overtime_wage=settings["overtime_wage"] or 0.0,
        most_overtime=settings["max_overtime"],
        idle_cost=settings["idle_cost"],
        overtime_place=settings.place("max_overtime"),
    )
