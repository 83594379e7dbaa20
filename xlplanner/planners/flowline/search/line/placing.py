"""Where to put a number of buffer slots."""

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, pairwise

from xlplanner.planners.flowline.problem.line import Line
from xlplanner.planners.flowline.search.line.delivery import is_paced
from xlplanner.planners.flowline.search.line.markov import MOST_STATES, Chain, state_count
from xlplanner.solving.run import Run

_MOST_PLACINGS = 300
_MOST_EFFORT = 4e10  # cubed states, added over the chains: about two seconds
_SAMPLED_TIMES = 2_000_000
_FEWEST_MOVES = 20  # tried after each ranking of the gaps
_NEW_SAMPLE = 1  # keeps the search off the random numbers that will judge it

Buffers = tuple[int, ...]


def best_placing(line: Line, slots: int, run: Run) -> tuple[Line, bool]:
    """And whether it is proven best."""
    even = line.with_even_buffers(slots)
    if len(line.buffers) == 1 or is_paced(line):
        return even, True
    if not can_try_all(line, slots):
        return _by_local_search(line, even, run), False
    best, most = even, 0.0
    for placed in (even, *_placings(line, slots)):
        if run.is_over:
            return best, False
        if (throughput := Chain(placed).delivery(placed).throughput) > most * (1 + 1e-9):
            best, most = placed, throughput
    return best, True


def can_try_all(line: Line, slots: int) -> bool:
    if math.comb(slots + len(line.buffers) - 1, slots) > _MOST_PLACINGS:
        return False
    sizes = [state_count(placed) for placed in _placings(line, slots)]
    return max(sizes) <= MOST_STATES and sum(size**3 for size in sizes) <= _MOST_EFFORT


def _placings(line: Line, slots: int) -> Iterator[Line]:
    walls = len(line.buffers) - 1
    for chosen in combinations(range(slots + walls), walls):
        yield line.with_buffers(b - a - 1 for a, b in pairwise((-1, *chosen, slots + walls)))


def _by_local_search(line: Line, even: Line, run: Run) -> Line:
    """Every candidate makes the same units, so the time that they take compares them closely."""
    from xlplanner.planners.flowline.search.line.long_run import Flow  # it loads numba
    from xlplanner.planners.flowline.search.line.sampling import Sampler

    stations, slots = len(line.stations), sum(even.buffers)
    times = Sampler(stations, run.seed, _NEW_SAMPLE).times(line, _SAMPLED_TIMES // stations)

    @cache
    def duration(buffers: Buffers) -> float:
        exits, _ = Flow(line.with_buffers(buffers)).advance(times)
        return float(exits[-1])

    starts = [one.buffers for one in (even, line) if sum(one.buffers) == slots]
    best = min(starts, key=duration)
    step = max(1, max(even.buffers) // 2)
    while step and not run.is_over:
        moved = _improved(best, step, duration, run)
        best, step = moved, step // 2 if moved == best else step
    return line.with_buffers(best)


def _improved(
    buffers: Buffers, step: int, duration: Callable[[Buffers], float], run: Run
) -> Buffers:
    """Move slots from where they are least missed to where they help most."""

    def changed(base: Buffers, gap: int, by: int) -> Buffers:
        return (*base[:gap], base[gap] + by, *base[gap + 1 :])

    def ranked(by: int) -> list[int]:
        gaps = [gap for gap, slots in enumerate(buffers) if slots + by >= 0]
        return sorted(
            gaps, key=lambda gap: 0 if run.is_over else duration(changed(buffers, gap, by))
        )

    givers, takers, best = ranked(-step), ranked(step), buffers
    pairs = [
        (a + b, giver, taker) for a, giver in enumerate(givers) for b, taker in enumerate(takers)
    ]
    for _, giver, taker in sorted(pairs)[: max(_FEWEST_MOVES, 2 * len(buffers))]:
        if giver != taker and best[giver] >= step and not run.is_over:
            best = min(best, changed(changed(best, giver, -step), taker, step), key=duration)
    return best
