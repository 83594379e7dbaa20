"""Which crew does each changeover and when, starting with those of stops and pinned jobs."""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlplanner.planners.moulding.problem import ROUNDING, Article, Line, Stop


class Link(NamedTuple):
    """A job with a time of its own, and the changeover that leads to it."""

    stop: Stop
    changeover: float
    earliest: float
    latest: float


class Chain(NamedTuple):
    line: Line
    links: Sequence[Link]


def chain_of(
    line: Line, stops: Sequence[Stop], changeover: Callable[[Article | None, Article], float]
) -> Chain:
    """`stops` one after another, with no lots in between."""
    befores = (line.set_up_for, *(stop.article for stop in stops))
    links = [
        Link(stop, changeover(before, stop.article), stop.earliest, stop.latest)
        for before, stop in zip(befores, stops, strict=False)
    ]
    return Chain(line, links)


class Turn(NamedTuple):
    """A crew at one changeover."""

    begins: float
    ends: float
    crew: int = 0


@dataclass(frozen=True)
class Miss:
    """A job that no crew could prepare in time."""

    line: Line
    stop: Stop
    rivals: Sequence[Stop]  # the jobs that had a crew meanwhile


class Rota:
    """It starts with `chains` served most urgent first. If that misses one, some order may not."""

    def __init__(self, crews: int, chains: Sequence[Chain]) -> None:
        self._taken: list[list[Turn]] = [[] for _ in range(min(crews, len(chains)))]
        self.turns: dict[Stop, Turn] = {}
        self.miss = self._serve(chains)

    def first_free(self, ready: float, minutes: float) -> Turn:
        def begins(taken: list[Turn]) -> float:
            moment = ready
            for turn in taken[max(0, bisect_left(taken, (ready,)) - 1) :] if minutes else ():
                if moment + minutes <= turn.begins + ROUNDING:
                    break
                moment = max(moment, turn.ends)
            return moment

        moment, crew = min((begins(taken), crew) for crew, taken in enumerate(self._taken))
        return Turn(moment, moment + minutes, crew)

    def last_free(self, until: float, minutes: float) -> Turn:
        def ends(taken: list[Turn]) -> float:
            moment = until
            for turn in reversed(taken[: bisect_left(taken, (until,))]) if minutes else ():
                if moment - minutes >= turn.ends - ROUNDING:
                    break
                moment = min(moment, turn.begins)
            return moment

        moment, crew = max((ends(taken), crew) for crew, taken in enumerate(self._taken))
        return Turn(moment - minutes, moment, crew)

    def take(self, turn: Turn) -> Turn:
        if turn.ends > turn.begins:
            insort(self._taken[turn.crew], turn)
        return turn

    def release(self, turn: Turn) -> None:
        if turn.ends > turn.begins:
            self._taken[turn.crew].remove(turn)

    def _serve(self, chains: Sequence[Chain]) -> Miss | None:
        free_at = {chain.line: chain.line.free_at for chain in chains}
        for line, link in _most_urgent_first(chains):
            turn = self.first_free(free_at[line], link.changeover)
            if turn.ends > link.latest + ROUNDING:
                return Miss(line, link.stop, self._served_between(free_at[line], link.latest))
            self.turns[link.stop] = self.take(turn)
            free_at[line] = max(turn.ends, link.earliest) + link.stop.duration
        return None

    def _served_between(self, start: float, end: float) -> list[Stop]:
        turns = self.turns.items()
        return [stop for stop, turn in turns if max(start, turn.begins) < min(end, turn.ends)]


def _most_urgent_first(chains: Sequence[Chain]) -> Iterator[tuple[Line, Link]]:
    """An urgent link hurries those before it on its line, whose order stands."""
    ahead = {chain.line: iter(chain.links) for chain in chains}
    urgencies = [(x.latest - x.changeover, chain.line) for chain in chains for x in chain.links]
    for _, line in sorted(urgencies, key=lambda pair: pair[0]):
        yield line, next(ahead[line])
