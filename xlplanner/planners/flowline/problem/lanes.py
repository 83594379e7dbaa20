"""A buffer of lanes before an assembly line. Only the unit at the head of a lane can leave."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # the schema imports this module, and must stay light
    import numpy as np
    from numpy.typing import NDArray

MOST_MODELS, MOST_UNITS = 500, 20_000  # products, and units in a day
MOST_LANES, MOST_PLACES = 30, 100


@dataclass(frozen=True)
class Model:
    name: str
    units: int  # in a day
    weight: float  # what one unit asks of the line


@dataclass(frozen=True)
class LaneBuffer:
    models: tuple[Model, ...]
    lanes: int
    places: int  # in each lane
    spread: float = 2.0  # standard deviation of an arrival about its due moment, in cycles

    @property
    def capacity(self) -> int:
        return self.lanes * self.places

    @property
    def day(self) -> int:
        return sum(model.units for model in self.models)

    @property
    def mean_weight(self) -> float:
        return sum(model.units * model.weight for model in self.models) / self.day


class Entry(StrEnum):
    EMPTIEST = "emptiest"
    BY_PRODUCT = "by-product"
    BY_WEIGHT = "by-weight"


class Exit(StrEnum):
    FIFO = "fifo"
    GOAL_CHASING = "goal-chasing"
    LOOK_AHEAD = "look-ahead"


@dataclass(frozen=True)
class Rule:
    entry: Entry
    exit: Exit


FIFO = Rule(Entry.EMPTIEST, Exit.FIFO)  # units leave as they came, whichever lanes they took


@dataclass(frozen=True)
class Traffic:
    """The arrivals of one run. They are the same under every rule, as is the buffer's level."""

    models: NDArray[np.int64]  # of each unit, in the order of arrival
    entered: NDArray[np.int64]  # how many have come in by each departure
    measured: slice  # the departures after the warm-up: whole days
    lost_cycles: float  # the share in which the line found the buffer empty
    held_back: float  # the share of units that found it full


@dataclass(frozen=True)
class Passage:
    """What a rule did with some traffic."""

    lanes: NDArray[np.int64]  # of each unit
    order: NDArray[np.int64]  # the units, as they left


@dataclass(frozen=True)
class Measures:
    irregularity: float  # the mean square of the weight launched so far, less its due
    largest_deviation: float
    longest_stay: int  # in cycles


@dataclass(frozen=True)
class Trial:
    rule: Rule
    runs: Sequence[Measures]
    preferences: NDArray[np.float64]  # by model and lane: the lowest with room is taken
    first_run: Passage


@dataclass(frozen=True)
class Trials:
    trials: Sequence[Trial]
    traffic: Sequence[Traffic]  # of each run
