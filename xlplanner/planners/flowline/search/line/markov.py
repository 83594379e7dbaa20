"""The exact long-run behaviour of a small line with exponential times, from its Markov chain."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlplanner.planners.flowline.problem.line import Delivery, Distribution, Line

MOST_STATES = 1500  # the solve is dense, and takes about a tenth of a second at this size

_FINISH, _FAIL, _REPAIR = range(3)


class _State(NamedTuple):
    between: tuple[int, ...]  # units that one station has finished and the next has not
    down: frozenset[int]


def state_count(line: Line) -> float:
    """Infinite for a line that has no chain."""
    if any(station.distribution is not Distribution.EXPONENTIAL for station in line.stations):
        return float("inf")
    blocked, clear = 0.0, 1.0  # states of the line after a station, by whether they block it
    for slots, after in zip(line.buffers[::-1], line.stations[:0:-1], strict=True):
        fed = clear * (1 + after.fails)
        blocked, clear = blocked + fed, clear + (slots + 1) * (blocked + fed)
    return blocked + clear * (1 + line.stations[0].fails)


class Chain:
    """It serves every line with the same buffers and the same stations that fail."""

    def __init__(self, line: Line) -> None:
        self._line = line
        states = [_State((0,) * len(line.buffers), frozenset())]
        numbers, moves = {states[0]: 0}, []
        for source, state in enumerate(states):
            for after, event, station in self._moves(state):
                if after not in numbers:
                    numbers[after] = len(states)
                    states.append(after)
                moves.append((source, numbers[after], event, station))
        self._sources, self._targets, self._events, self._stations = np.array(moves).T
        self._between = np.array([state.between for state in states])
        self._blocked = np.array([self._blocked_in(state) for state in states])
        self._starved = np.pad(self._between == 0, ((0, 0), (1, 0))) & ~self._blocked

    def __len__(self) -> int:
        return len(self._between)

    def _blocked_in(self, state: _State) -> list[bool]:
        blocked = [False]
        for units, slots in zip(state.between[::-1], self._line.buffers[::-1], strict=True):
            # The next station has room for one more, unless a finished unit is stuck in it.
            blocked.append(units > slots + (not blocked[-1]))
        return blocked[::-1]

    def _moves(self, state: _State) -> Iterator[tuple[_State, int, int]]:
        between, down = state
        for at, is_blocked in enumerate(self._blocked_in(state)):
            if at in down:
                yield _State(between, down - {at}), _REPAIR, at
            elif not is_blocked and (at == 0 or between[at - 1]):
                moved = (units + (gap == at) - (gap == at - 1) for gap, units in enumerate(between))
                yield _State(tuple(moved), down), _FINISH, at
                if self._line.stations[at].fails:
                    yield _State(between, down | {at}), _FAIL, at

    def delivery(self, line: Line) -> Delivery:
        shares = self._stationary(line)
        blocked, starved = shares @ self._blocked, shares @ self._starved
        is_busy = ~(self._blocked | self._starved)
        waiting = shares @ (self._between - self._blocked[:, :-1] - is_busy[:, 1:])
        throughput = float(shares @ is_busy[:, -1]) / line.stations[-1].effective_mean
        return Delivery(line, throughput, blocked.tolist(), starved.tolist(), waiting.tolist())

    def _stationary(self, line: Line) -> NDArray[np.float64]:
        means = np.array([(one.mean, one.mtbf, one.mttr) for one in line.stations])
        rates = max(line.means) / means[self._stations, self._events]
        balance = np.zeros((len(self), len(self)))
        np.add.at(balance, (self._targets, self._sources), rates)
        np.add.at(balance, (self._sources, self._sources), -rates)
        balance[0], total = 1.0, np.zeros(len(self))  # one equation is redundant
        total[0] = 1.0
        return np.linalg.solve(balance, total).clip(0).astype(np.float64)
