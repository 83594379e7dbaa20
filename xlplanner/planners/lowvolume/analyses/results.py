"""What the analyses find."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from xlplanner.planners.lowvolume.evaluate import Labour

Crews = tuple[tuple[int, ...], ...]  # by station and skill
Pair = tuple[float, int]  # a lead time, and all the operators


@dataclass(frozen=True)
class Point:
    lead_time: float
    crews: Crews

    @property
    def crew(self) -> int:
        return sum(map(sum, self.crews))

    @property
    def pair(self) -> Pair:
        return self.lead_time, self.crew


@dataclass(frozen=True)
class Front:
    points: Sequence[Point]  # from the fastest to the one with fewest operators
    is_proven: bool
    work: float
    planned: Point  # with the crews as they are

    @property
    def ideal(self) -> Pair:
        return self.points[0].lead_time, self.points[-1].crew

    @property
    def nadir(self) -> Pair:
        return self.points[-1].lead_time, self.points[0].crew

    @property
    def rates(self) -> list[float | None]:
        """The lead time that each operator saved costs, from the point before."""
        steps = pairwise(self.points)
        return [None, *((b.lead_time - a.lead_time) / (a.crew - b.crew) for a, b in steps)]

    def idle(self, point: Point) -> float:
        return point.crew * point.lead_time - self.work

    def efficiency(self, point: Point) -> float:
        return self.work / (point.crew * point.lead_time)


@dataclass(frozen=True)
class Trial:
    """The line under one crew size or one workload gap."""

    value: float
    lead_time: float
    labour: Labour
    is_proven: bool


@dataclass(frozen=True)
class Sweeps:
    crews: Sequence[Trial]
    gaps: Sequence[Trial]
    heaviest: str  # the model that keeps its workload
    is_complete: bool
