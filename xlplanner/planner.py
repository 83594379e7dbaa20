"""What a planner gives the rest of the product."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import Any, Generic, Protocol, TypeVar, cast

from xlplanner import planners
from xlplanner.catalogue import Language, Text
from xlplanner.catalogue import commands as command_words
from xlplanner.catalogue import inputs as words
from xlplanner.errors import InputError, Remark
from xlplanner.files.selection import without_selection
from xlplanner.plan_table import PlanTable
from xlplanner.report.example import Example
from xlplanner.report.model import Report
from xlplanner.report.template import build_template
from xlplanner.solving.outcome import Outcome
from xlplanner.solving.run import Listener, Run
from xlplanner.steering import Steering
from xlplanner.tables import units
from xlplanner.tables.reader import Inputs
from xlplanner.tables.schema import Choice, Field, Number, Schema, Table

ProblemT = TypeVar("ProblemT")
PlanT = TypeVar("PlanT")

DEFAULT_TIME_LIMIT = 30.0


class Method(Protocol):
    """A module. It is imported only when it is chosen."""

    def warm_up(self, problem: Any, listener: Listener) -> None:
        """Compile, or load what was compiled, before the search's clock starts."""

    def solve(self, problem: Any, run: Run) -> Outcome[Any]: ...


@dataclass(frozen=True)
class Assessment:
    """A plan as the planner's `evaluate` sees it."""

    objective: float
    kpis: Mapping[str, object]
    rows: Sequence[Mapping[str, object]]  # the JSON `plan`
    broken: Sequence[Remark]  # rules that no solver's plan may break
    missed: Sequence[Remark]  # targets that even the best plan may miss
    alert: Text | None  # said first, when targets are missed
    warnings: Sequence[Remark]
    report: Callable[[], Report]  # of a broken plan too
    shortfall: float = 0.0  # by how much targets are missed; it counts before the objective
    tie_break: float = 0.0  # and this after it; the lower, the better
    price_of_moves: float = 0.0  # the part of the objective that the engine adds when replanning

    @property
    def rank(self) -> tuple[float, float, float]:
        return self.shortfall, self.objective, self.tie_break


@dataclass(frozen=True)
class Planner(Generic[ProblemT, PlanT]):
    name: str
    title: Text
    about: Text
    declared: Schema
    sheet_order: Sequence[Table]  # in templates, the main table first
    template: Example
    examples: Sequence[Example]
    methods: Mapping[str, str]  # module by name, the default first
    read_problem: Callable[[Inputs], ProblemT]
    assess: Callable[[ProblemT, PlanT], Assessment]
    report_size: Callable[[ProblemT], int]  # in cells, about, so that time is left to write them
    plan_table: PlanTable[ProblemT, PlanT] | None = None  # None: its results are not edited
    steering: Steering[ProblemT, PlanT] | None = None
    add_details: Callable[[ProblemT, Outcome[PlanT], Report], Report] | None = None

    @property
    def default_method(self) -> str:
        return next(iter(self.methods))

    @cached_property
    def schema(self) -> Schema:
        """With the settings that every planner has."""
        methods = Choice({name: Text(name, name) for name in self.methods})
        seconds = Number(units.SECONDS, positive=True, maximum=7 * 24 * 3600)
        common = (
            Field("method", words.METHOD, methods, words.METHOD_HELP, default=self.default_method),
            Field(
                "time_limit",
                words.TIME_LIMIT,
                seconds,
                words.TIME_LIMIT_HELP,
                words.TIME_LIMIT_SYNONYMS,
                default=DEFAULT_TIME_LIMIT,
            ),
            Field(
                "seed", words.SEED, Number(whole=True, maximum=2**32), words.SEED_HELP, default=0
            ),
        )
        steering = self.steering.settings if self.steering else ()
        return replace(self.declared, settings=(*self.declared.settings, *steering, *common))

    def method(self, name: str) -> Method:
        return cast(Method, import_module(self.methods[name]))

    def workbook(self, example: Example, language: Language) -> bytes:
        content = build_template(
            self.title, self.about, self.schema, self.sheet_order, example, language
        )
        return without_selection(content)


AnyPlanner = Planner[Any, Any]


def planner_named(name: str) -> AnyPlanner:
    if name not in planners.NAMES:
        raise InputError(command_words.UNKNOWN_PLANNER(found=name, planners=planners.NAMES))
    return cast(AnyPlanner, import_module(f"xlplanner.planners.{name}.planner").PLANNER)


def declared_by(name: str) -> Schema:
    """A planner's own tables and settings, which are quicker to import than the rest of it."""
    return cast(Schema, import_module(f"xlplanner.planners.{name}.schema").SCHEMA)
