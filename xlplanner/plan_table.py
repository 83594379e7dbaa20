"""The table on a plan's sheet, from which the plan is read back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from xlplanner.errors import Remark
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import Table
from xlplanner.tables.values import ValueReader

ProblemT = TypeVar("ProblemT")
PlanT = TypeVar("PlanT")

PLAN_ROLE = "plan"


@dataclass(frozen=True)
class PlanTable(Generic[ProblemT, PlanT]):
    """`read` gives the plan, and the rows that cannot be part of one.

    It gets only rows with no faulty cell, and adds its own errors to the reader's findings.
    """

    table: Table  # of the page whose role is `plan`; a column of starts has the key `start`
    read: Callable[[ProblemT, Sequence[Row], ValueReader], tuple[PlanT, list[Remark]]]
