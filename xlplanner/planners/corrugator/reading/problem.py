"""From the rows of a workbook to a problem, with everything that is wrong between its tables."""

import math
import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from xlplanner.planners.corrugator import tables
from xlplanner.planners.corrugator.problem import EPSILON, Machine, Order, Problem, Trim, blank_size
from xlplanner.planners.corrugator.reading.calendars import read_calendars
from xlplanner.planners.corrugator.words import inputs as words
from xlplanner.planners.corrugator.working_time import HORIZON
from xlplanner.tables.findings import Findings
from xlplanner.tables.reader import Inputs
from xlplanner.tables.rows import Row

MOST_ORDERS, MOST_MACHINES, MOST_ROLLS = 5_000, 30, 40

_ROLL = re.compile(r"\d[.,]\d{3}(?!\d)|\d+(?:\.\d+)?")  # `1.800` and `1,800` are one width
_BETWEEN_ROLLS = re.compile(r"(?:[\s,;/|&-]|mm|y|and)*", re.IGNORECASE)
_NARROWEST_ROLL, _WIDEST_ROLL = 300, 5_000


def read_problem(inputs: Inputs) -> Problem:
    findings, settings = inputs.findings, inputs.settings
    for table, most in ((tables.ORDERS, MOST_ORDERS), (tables.MACHINES, MOST_MACHINES)):
        if len(inputs[table]) > most:
            findings.error(words.TOO_MANY(table=table.name, most=most), inputs[table][most].start)
            findings.raise_errors()
    start = settings["start"] or datetime(2000, 1, 1)  # if it is missing, an error says so

    machines = _machines(inputs, start)
    are_known = bool(machines) and len(machines) == len(inputs[tables.MACHINES])
    allowances = {row["test"]: row for row in inputs[tables.ALLOWANCES] if not row.faulty}
    orders = []
    for row in inputs[tables.ORDERS]:
        if are_known and row["flute"] and not any(one.runs(row["flute"]) for one in machines):
            _report_flute(row, machines, findings)
        if not row.faulty and row["test"] in allowances:
            orders.append(order := _order(row, allowances[row["test"]], settings, start))
            if are_known:
                _check_width(order, row, machines, findings)
    findings.raise_errors()
    _check_length(orders, machines, findings)

    trim = None
    if any(machine.rolls for machine in machines if machine.speed):
        keys = ("shortest_run", "days_apart", "run_cost", "roll_cost", "roll_change")
        figures = {key: settings[key] for key in keys}
        trim = Trim(**figures, shortest_run_place=settings.place("shortest_run"))
    ends_early = settings["objective"] == "finish"
    return Problem(start, tuple(orders), tuple(machines), settings["changeover"], ends_early, trim)


def _own(key: str, row: Row, settings: Row) -> Any:
    return settings[key] or 0 if row[key] is None else row[key]


def _order(row: Row, allowance: Row, settings: Row, start: datetime) -> Order:
    sides = row["length"], row["width"], row["height"]
    return Order(
        row["order"],
        row["flute"],
        row["test"],
        blank_size(*sides, allowance["length_allowance"], allowance["width_allowance"]),
        row["quantity"],
        (row["due"] - start) / timedelta(minutes=1) if row["due"] else math.inf,
        _own("under", row, settings),
        _own("over", row, settings),
        row["customer"],
        row.place("quantity"),
    )


def _machines(inputs: Inputs, start: datetime) -> list[Machine]:
    """Those whose rows could be read."""
    rows, findings = inputs[tables.MACHINES], inputs.findings
    calendars = read_calendars(inputs, start, [row["machine"] for row in rows])
    with_rolls = next((row for row in rows if row["rolls"] and row["speed"]), None)
    machines = []
    for row in rows:
        rolls = _rolls(row, findings)
        if with_rolls and row["speed"] and not row["rolls"]:
            text = words.ROLLS_MISSING(other=with_rolls.place("rolls"))
            findings.error(text, row.place("rolls"))
        elif rolls is not None and not row.faulty:
            name, flutes = row["machine"], frozenset(row["flutes"])
            own = (
                _own(key, row, inputs.settings) for key in ("knives", "most_across", "edge_trim")
            )
            machines.append(Machine(name, row["speed"], flutes, calendars[name], rolls, *own))
    return machines


def _rolls(row: Row, findings: Findings) -> tuple[float, ...] | None:
    text = row["rolls"] or ""
    widths = {
        float(re.sub(r"^(\d)[.,](\d{3})$", r"\1\2", figure)) for figure in _ROLL.findall(text)
    }
    # Spanish Excel takes a typed `1800,2000` for the number 1800.2.
    is_mangled = text and isinstance(row.cells["rolls"].value, float) and "." in text
    is_clean = all(map(_BETWEEN_ROLLS.fullmatch, _ROLL.split(text))) and bool(widths) == bool(text)
    if is_mangled or not is_clean or any(not _NARROWEST_ROLL <= w <= _WIDEST_ROLL for w in widths):
        fault = words.NOT_ROLLS(found=text, least=_NARROWEST_ROLL, most=_WIDEST_ROLL)
    elif len(widths) > MOST_ROLLS:
        fault = words.TOO_MANY_ROLLS(most=MOST_ROLLS)
    else:
        return tuple(sorted(widths))
    findings.error(fault, row.place("rolls"))
    return None


def _report_flute(row: Row, machines: Sequence[Machine], findings: Findings) -> None:
    flute = row["flute"]
    if stopped := [machine.name for machine in machines if flute in machine.flutes]:
        text = words.FLUTE_STOPPED(flute=flute, machines=stopped)
    else:
        known = sorted({flute for machine in machines for flute in machine.flutes})
        text = words.FLUTE_NOT_RUN(flute=flute, flutes=known)
    findings.error(text, row.place("flute"))


def _check_width(order: Order, row: Row, machines: Sequence[Machine], findings: Findings) -> None:
    able = [machine for machine in machines if machine.runs(order.flute) and machine.rolls]
    widest = max(able, key=lambda machine: machine.rolls[-1] - machine.edge_trim, default=None)
    if widest and order.blank.width + widest.edge_trim > widest.rolls[-1] + EPSILON:
        text = words.BLANK_TOO_WIDE(
            order=order.id,
            width=order.blank.width,
            flute=order.flute,
            roll=widest.rolls[-1],
            edge=widest.edge_trim,
            needed=order.blank.width + widest.edge_trim,
        )
        findings.error(text, row.place("width"))


def _check_length(orders: Sequence[Order], machines: Sequence[Machine], findings: Findings) -> None:
    def minutes(order: Order) -> float:
        metres = order.metres_for(order.quantity)
        return max(machine.minutes(metres) for machine in machines if machine.runs(order.flute))

    if sum(map(minutes, orders)) > HORIZON:
        findings.error(words.TOO_MUCH_WORK, max(orders, key=minutes).place)
