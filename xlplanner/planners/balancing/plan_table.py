"""The table on the plan sheet: a plan read back from it, and how it steers the next one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from xlplanner.catalogue import Text
from xlplanner.errors import Place, Remark
from xlplanner.guidance import Conflict, Decision, Guidance, Pin
from xlplanner.planners.balancing import tables
from xlplanner.planners.balancing.clashes import clashes
from xlplanner.planners.balancing.problem import MOST_STATIONS, Plan, Problem, Rule, Zoning
from xlplanner.planners.balancing.words import results as names
from xlplanner.planners.balancing.words import rules as words
from xlplanner.steering import Freezing, Steering
from xlplanner.tables.names import id_key, numbered
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import Field, Id, Label, Need, Table
from xlplanner.tables.values import ValueReader

_STATION_ID = Id("station", numbered("estacion", "station", "puesto", "est", "e", "s", "p"))
PLAN = Table(
    "plan",
    names.PLAN_TITLE,
    names.PLAN,
    (
        Field(
            "station",
            names.STATION,
            _STATION_ID,
            synonyms=Text("Puesto", "Workstation"),
            need=Need.HEADER,
        ),
        Field("task", names.TASK, tables.TASK_ID, synonyms=tables.TASK_SYNONYMS, need=Need.VALUE),
        # Not decisions. Declaring them tells a plan apart from a table of tasks.
        *(replace(column, kind=Label(), need=Need.NOTHING) for column in tables.TASKS.columns[1:4]),
    ),
)


def read_plan(
    problem: Problem, rows: Sequence[Row], reader: ValueReader
) -> tuple[Plan, list[Remark]]:
    """A task whose station is blank is in none."""
    stations: dict[str, int] = {}
    places: dict[str, Place] = {}
    strays = []
    for row in rows:
        task, number = task_in(problem, row), _STATION_ID.key(row["station"] or "")
        if task is None:
            strays.append(Remark(words.NOT_A_TASK(task=row["task"]), row.place("task")))
        elif task in places:
            twice = words.PLACED_TWICE(task=task, other=places[task])
            strays.append(Remark(twice, row.place("task")))
        else:
            places[task] = row.place("station")
            if number.isdecimal() and len(number) < 9 and 0 < int(number) <= MOST_STATIONS:
                stations[task] = int(number)
            elif number:
                text = words.NOT_A_STATION(found=row["station"], most=MOST_STATIONS)
                reader.findings.error(text, places[task])
    return Plan(stations, places), strays


def task_in(problem: Problem, row: Row) -> str | None:
    return _by_key(problem.ids).get(id_key(row["task"] or ""))


@lru_cache(maxsize=2)
def _by_key(ids: tuple[str, ...]) -> dict[str, str]:
    return {id_key(task): task for task in ids}


def _decisions(problem: Problem, plan: Plan) -> dict[str, Decision]:
    """A task starts, for the sake of freezing, after as many stations as come before its own."""
    return {task: Decision(str(at), at - 1, slot=at) for task, at in plan.stations.items()}


def _pinned(problem: Problem, pins: Mapping[str, Pin]) -> Problem:
    rules = (
        Rule(Zoning.PINNED, task, station=int(pin.where or 0), place=pin.place)
        for task, pin in pins.items()
    )
    return replace(problem, rules=(*problem.rules, *rules))


def _conflicts(problem: Problem, pins: Mapping[str, Pin]) -> list[Conflict]:
    return [
        Conflict([rule.task for rule in clash.rules if rule.kind is Zoning.PINNED], clash.text)
        for clash in (clashes(_pinned(problem, pins)) if pins else ())
    ]


def _guide(problem: Problem, guidance: Guidance[Plan]) -> Problem:
    previous = guidance.previous.stations if guidance.previous else {}
    pinned = _pinned(problem, guidance.pins)
    return replace(pinned, previous=previous, move_price=guidance.move_price)


STEERING = Steering(
    item=names.TASK,
    where=names.STATION,
    item_of=task_in,
    decisions=_decisions,
    conflicts=_conflicts,
    guide=_guide,
    move_price_help=names.MOVE_PRICE_HELP,
    freezing=Freezing(names.FREEZE_HELP),
)
