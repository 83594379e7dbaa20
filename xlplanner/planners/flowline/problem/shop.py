"""Lots that follow their product's route through machines that serve first in, first out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

MOST_PRODUCTS, MOST_MACHINES = 50, 60
MOST_STEPS = 100  # of a route
MOST_LOTS, MOST_OPERATIONS = 4000, 40_000  # that could be started in the weeks studied

TICKS = 1e6  # in a minute: lots that arrive within one tick arrive together
ROUNDING = 1e-6  # of a piece, so that one finished just as the week ends counts
SAME_MARGIN = 1e-9  # two that differ by less than this share are equal

Lots = tuple[int, ...]  # each one's product, by its number, in the order of release


@dataclass(frozen=True)
class Step:
    machine: str
    setup: float
    rate: float  # pieces a minute


@dataclass(frozen=True)
class Product:
    name: str
    route: tuple[Step, ...]
    lot_size: int
    margin: float  # for a piece
    demand: float = math.inf  # pieces beyond it earn nothing

    def minutes(self, step: Step) -> float:
        return self.lot_size / step.rate

    def tail(self, at: int) -> float:
        """The least time from the end of a step until its lot yields a piece."""
        after = self.route[at + 1 :]
        return sum(map(self.minutes, after[:-1])) + 1 / after[-1].rate if after else 0.0


@dataclass(frozen=True)
class Shop:
    products: tuple[Product, ...]
    week: float  # of working time
    weeks: int = 1
    early_setups: bool = False  # a machine may be set up while the lot is still on its way
    typed: Lots = ()
    weeks_done: int = 0
    committed: int = 0  # typed lots that entered in the weeks done

    @property
    def horizon(self) -> float:
        return self.week * self.weeks

    @property
    def past(self) -> Lots:
        """The lots with which every sequence must start."""
        return self.typed[: self.committed]

    @cached_property
    def machines(self) -> list[str]:
        """From the front of the shop to the back."""
        depths: dict[str, float] = {}
        for product in self.products:
            for at, step in enumerate(product.route):
                depths[step.machine] = max(at, depths.get(step.machine, 0))
        return sorted(depths, key=depths.__getitem__)

    @cached_property
    def most_lots(self) -> int:
        """No sequence gets more of them into the shop."""
        shortest: dict[str, float] = {}
        for product in self.products:
            first = product.route[0]
            minutes = min(product.minutes(first), shortest.get(first.machine, math.inf))
            shortest[first.machine] = minutes
        return sum(int(self.horizon / minutes) + 1 for minutes in shortest.values())

    @property
    def most_operations(self) -> int:
        return self.most_lots * max(len(product.route) for product in self.products)


@dataclass(frozen=True)
class Releases:
    lots: Lots
    rivals: Mapping[str, Lots] = field(default_factory=dict)  # typed, single and round_robin
