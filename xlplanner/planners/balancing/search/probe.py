"""One question, put to several searches in turn: do the jobs fit in these stations and cycle?"""

from dataclasses import dataclass

import numpy as np

from xlplanner.planners.balancing.line import Stations
from xlplanner.planners.balancing.search.compiled import arrays
from xlplanner.planners.balancing.search.compiled.arrays import (
    BACK,
    EITHER,
    FRONT,
    NONE,
    Target,
    Tree,
)
from xlplanner.planners.balancing.search.compiled.branching import EXHAUSTED, FOUND, FULL, explore
from xlplanner.planners.balancing.search.compiled.memory import remember_all
from xlplanner.planners.balancing.search.network import Network
from xlplanner.planners.balancing.search.packing import best_measure, quick_measures
from xlplanner.solving.run import Run

TURN = 200_000  # steps, which take a few milliseconds
_TREE_BYTES = 100 * 2**20
_FIRST_NODES = 2**11
_PATIENCE = 0.3  # of the idle time that a station can afford
_TURNS_BEFORE_PACKING = 4
_FEW_PER_STATION = 4  # jobs; with more, packing them is rarely what is hard


@dataclass(frozen=True)
class Style:
    """How a search chooses. No one style is best on every line."""

    side: int
    bulk: float  # how much it wants long jobs placed early, against idle time
    reach: float  # and jobs that hold up much work
    brood: int  # loads tried in a station before going on to the next


STYLES = (
    Style(EITHER, bulk=10, reach=0, brood=6),
    Style(FRONT, bulk=10, reach=10, brood=6),
    Style(BACK, bulk=10, reach=10, brood=32),
    Style(EITHER, bulk=2, reach=0, brood=32),
)


class Probe:
    def __init__(self, network: Network, stations: int, cycle: int) -> None:
        self._network, self.stations, self.cycle = network, stations, cycle
        self._measures = quick_measures(network.times, cycle)
        self.least_stations = network.least_stations(cycle, self._measures)
        self._target = network.target(stations, cycle, self._measures)
        self._searches: dict[Style, _Search] = {}
        self.turns = 0

    @property
    def is_refuted(self) -> bool:
        return self.least_stations > self.stations

    def narrow(self, stations: int) -> None:
        """Ask for fewer stations. What was ruled out stays so, unless the back end has moved."""
        self.stations = stations
        self._target = self._network.target(stations, self.cycle, self._measures)
        if self._network.line.has_windows:
            self._searches.clear()

    def advance(self, turns: int, run: Run) -> Stations | None:
        """A plan, unless the question is refuted, or the turns or the time run out."""
        for _ in range(turns):
            if self.turns == _TURNS_BEFORE_PACKING:
                self._measure_better(run)
            if self.is_refuted or run.is_over:
                break
            style = STYLES[self.turns % len(STYLES)]
            self.turns += 1
            if style not in self._searches:
                self._searches[style] = _Search(self._network, self._target, style)
            search = self._searches[style]
            result = search.advance(self._target)
            if result == FOUND:
                return search.plan(self.stations)
            if result == EXHAUSTED:
                self.least_stations = self.stations + 1
            elif result == FULL:  # memory is bounded: start again, with other ties
                del self._searches[style]
        return None

    def _measure_better(self, run: Run) -> None:
        network = self._network
        if self.is_refuted or len(network.line) > _FEW_PER_STATION * self.stations:
            return
        if measure := best_measure(network.times, self.cycle, run):
            self._measures.insert(0, measure)
            self.least_stations = max(self.least_stations, measure.stations)
            self._target = network.target(self.stations, self.cycle, self._measures)


class _Search:
    def __init__(self, network: Network, target: Target, style: Style) -> None:
        self._network = network
        size, shares = len(network.line), network.times / target.cycle
        idle = (max(0, target.stations - shares.sum()) + 1 / target.cycle) / target.stations
        beyond = network.work_beyond / max(1, network.line.work)
        reach = beyond[style.side] if style.side != EITHER else abs(beyond[FRONT] - beyond[BACK])
        appeal = style.bulk * shares**2 + style.reach * shares * reach
        appeal *= network.random.uniform(0.98, 1.02, size)
        words = (size + 63) // 64
        self._tree = tree = Tree(
            nodes=np.zeros(_FIRST_NODES, arrays.NODE),
            remaining=np.zeros((_FIRST_NODES, words), np.uint64),
            paused_load=np.zeros((_FIRST_NODES, words), np.uint64),
            buckets=np.full(_FIRST_NODES, NONE, np.int64),
            heaps=np.full(target.stations + 1, NONE, np.int64),
            sides=np.full(target.stations + 1, style.side, np.int64),
            burdens=shares + idle * appeal,
            patience=idle * _PATIENCE,
            brood=style.brood,
            tally=np.zeros(1, arrays.TALLY),
        )
        every_job = ((1 << size) - 1).to_bytes(8 * words, "little")
        tree.remaining[0] = np.frombuffer(every_job, "<u8")
        tree.nodes[["parent", "left", "right", "same_bucket"]][0] = NONE
        tree.heaps[0], tree.tally["nodes"] = 0, 1

    def advance(self, target: Target) -> int:
        network = self._network
        result = explore(network.graph, target, self._tree, network.bench, TURN)
        if result == FULL and self._grow():
            return self.advance(target)
        return result

    def _grow(self) -> bool:
        tree = self._tree
        held = tree.nodes, tree.remaining, tree.paused_load
        if 2 * sum(array.nbytes for array in (*held, tree.buckets)) > _TREE_BYTES:
            return False
        nodes, remaining, paused_load = grown = [
            np.empty((2 * len(array), *array.shape[1:]), array.dtype) for array in held
        ]
        for new, old in zip(grown, held, strict=True):
            new.view(np.int64)[: len(old.view(np.int64))] = old.view(np.int64)
        buckets = np.full(len(nodes), NONE, np.int64)
        remember_all(nodes, buckets, int(tree.tally["nodes"][0]))
        self._tree = tree._replace(
            nodes=nodes, remaining=remaining, paused_load=paused_load, buckets=buckets
        )
        return True

    def plan(self, most_stations: int) -> Stations:
        """A job went in the station of the level at which it ceased to remain."""
        tree, line = self._tree, self._network.line
        path = [int(tree.tally["found"][0])]
        while path[-1]:
            path.append(int(tree.nodes["parent"][path[-1]]))
        sets = tree.remaining[path].astype("<u8").view(np.uint8)
        placed_at = np.unpackbits(sets, axis=1, count=len(line), bitorder="little").sum(axis=0) - 1
        is_back = tree.sides[: len(path) - 1] == BACK
        numbers = np.where(is_back, most_stations + 1 - is_back.cumsum(), (~is_back).cumsum())
        return line.closed_up(numbers[placed_at].tolist())
