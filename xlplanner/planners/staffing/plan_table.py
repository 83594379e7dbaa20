"""The table on the plan sheet: its declaration, and a plan read back from it."""

from collections.abc import Sequence

from xlplanner.errors import Remark
from xlplanner.planners.staffing import tables
from xlplanner.planners.staffing.plan import Plan, Stretch
from xlplanner.planners.staffing.problem import MOST_PERIODS, Problem
from xlplanner.planners.staffing.words import results as names
from xlplanner.planners.staffing.words import rules as words
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import Choice, Field, Need, Number, Table
from xlplanner.tables.values import ValueReader

_CREW = Number(whole=True, maximum=tables.MOST_OPERATORS)
PLAN = Table(
    "plan",
    names.PLAN_TITLE,
    names.PLAN,
    (
        Field("unit", tables.UNIT, tables.UNIT_ID, need=Need.VALUE),
        Field("station", tables.STATION, tables.STATION_ID, need=Need.VALUE),
        Field("activity", names.ACTIVITY, Choice(names.ACTIVITIES), default="work"),
        Field("first", names.FROM_PERIOD, Number(whole=True), need=Need.VALUE),
        Field("last", names.TO_PERIOD, Number(whole=True)),
        Field("operators", names.OPERATORS, _CREW, need=Need.HEADER, default=0),
    ),
)


def read_plan(
    problem: Problem, rows: Sequence[Row], reader: ValueReader
) -> tuple[Plan, list[Remark]]:
    """A wait is work with no operators, so typing some into its row puts them to work."""
    units = {tables.UNIT_ID.key(name): at for at, name in enumerate(problem.units)}
    stations = {tables.STATION_ID.key(one.name): at for at, one in enumerate(problem.stations)}
    plan, strays = [], []
    for row in rows:
        unit = units.get(tables.UNIT_ID.key(row["unit"]))
        station = stations.get(tables.STATION_ID.key(row["station"]))
        first, last = int(row["first"]), int(row["first"] if row["last"] is None else row["last"])
        if unit is None or station is None:
            visit = words.VISIT(unit=row["unit"], station=row["station"])
            place = row.place("unit" if unit is None else "station")
            strays.append(Remark(words.NOT_IN_THE_INPUTS(visit=visit), place))
        elif not 0 <= last - first < MOST_PERIODS:
            strays.append(Remark(words.NO_STRETCH(first=first, last=last), row.place("last")))
        else:
            periods = range(first - problem.first_number, last - problem.first_number + 1)
            about = int(row["operators"]), row["activity"] == "setup", row.place("first")
            plan.append(Stretch(problem.visit(unit, station), periods, *about))
    return tuple(plan), strays
