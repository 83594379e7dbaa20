"""The table on the plan sheet: its declaration, and a plan read back from it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from xlplanner.catalogue import shared
from xlplanner.errors import Place, Remark
from xlplanner.planners.lowvolume import tables
from xlplanner.planners.lowvolume.evaluate import describe
from xlplanner.planners.lowvolume.flow import order_shown_by
from xlplanner.planners.lowvolume.line import Line
from xlplanner.planners.lowvolume.problem import Plan, Problem, Step, Unit
from xlplanner.planners.lowvolume.words import results as names
from xlplanner.planners.lowvolume.words import rules as words
from xlplanner.tables.names import id_key
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import Field, Label, Need, Number, Table
from xlplanner.tables.values import ValueReader

PLAN = Table(
    "plan",
    names.PLAN_TITLE,
    shared.PLAN,
    (
        tables.MODEL,
        Field("unit", names.UNIT, Number(positive=True, whole=True), default=1),
        tables.TASK,
        Field("start", shared.START, Number(), synonyms=names.START_SYNONYMS, need=Need.HEADER),
        # These follow from the inputs. They are declared so as not to be taken for an input table.
        *(
            replace(column, kind=Label(), grouped=False)
            for column in (tables.LINE, tables.STATION, tables.DURATION)
        ),
        Field("end", shared.END, Label()),
    ),
)

_SHOWN = Fraction(1, 1000)  # the sheet shows three decimals at most


def step_of(problem: Problem, row: Row) -> Step | None:

    only = problem.units[0].model if len(problem.demand) == 1 else ""
    found = problem.spellings.get((id_key(row["model"] or only), id_key(row["task"] or "")))
    if found is None or (row["unit"] or math.inf) > problem.demand[found[0]]:
        return None
    return Step(Unit(found[0], row["unit"]), found[1])


def item_of(problem: Problem, row: Row) -> str | None:
    step = step_of(problem, row)
    return problem.item(step) if step else None


def read_plan(
    problem: Problem, rows: Sequence[Row], reader: ValueReader
) -> tuple[Plan, list[Remark]]:
    """Only the starts are read. Where the order of the units is free, they show it."""
    starts, strays, tick = {}, [], Line(problem).grain.size
    places: dict[Step, Place] = {}
    for row in rows:
        step = step_of(problem, row)
        if step is None:
            strays.append(Remark(words.NOT_IN_THE_INPUTS, row.place("task")))
        elif step in places:
            again = words.REPEATED(step=describe(problem, step), other=places[step])
            strays.append(Remark(again, row.place("task")))
        else:
            places[step] = row.place("start")
            if row["start"] is not None:
                starts[step] = _as_meant(row["start"], tick)
    order = problem.units
    if problem.chooses_order:
        as_listed = dict.fromkeys([*(step.unit for step in places), *order])
        order = order_shown_by(problem, starts, list(as_listed))
    return Plan(order, starts, places), strays


def _as_meant(start: float, tick: Fraction) -> float:
    """A start typed as the sheet shows it, such as 0.333, is the third that it stands for."""
    if start % 1 == 0 and tick.numerator == 1:
        return start
    nearest = round(start / tick) * tick
    if abs(nearest - start) > _SHOWN * 0.6:
        parts = math.lcm(tick.denominator, _SHOWN.denominator)
        nearest = Fraction(round(start * parts), parts)
    return float(nearest)
