"""How to share the same total work among the stations, as if it could be cut anywhere."""

import numpy as np
from numpy.typing import NDArray

from xlplanner.planners.flowline.problem.line import Line
from xlplanner.planners.flowline.search.line.delivery import is_paced
from xlplanner.planners.flowline.search.line.markov import Chain, state_count
from xlplanner.planners.flowline.search.line.sampling import Sampler
from xlplanner.solving.run import Run

_MOST_STATES = 500
_STEPS = 240
_FIRST_STEP, _LAST_STEP = 0.03, 0.001  # shares of a station's work
_MEMORY = 0.9  # of how steep the slopes have been, from one step to the next
_REACH = 5  # how far the logarithm of a mean may move
_LEVEL = 1e-5  # the steepest slope at a proven optimum
_NEW_SAMPLE = 2  # keeps the search off the random numbers that will judge it


def has_small_chain(line: Line) -> bool:
    return state_count(line) <= _MOST_STATES


def best_split(line: Line, run: Run) -> tuple[Line, bool]:
    """And whether it is proven best."""
    level = line.with_work_shared(station.availability for station in line.stations)
    if is_paced(line):
        return level, True
    if has_small_chain(line):
        return _on_the_chain(level, run)
    return _by_critical_paths(level, run), False


def _on_the_chain(line: Line, run: Run) -> tuple[Line, bool]:
    from scipy.optimize import minimize

    chain = Chain(line)

    def loss(logs: NDArray[np.float64]) -> float:
        if run.is_over:
            return 0.0  # flat, and worse than any line: the search stops where it stands
        return -chain.delivery(line.with_work_shared(np.exp(logs))).throughput / line.capacity

    start = np.log(line.means)
    bounds = [(log - _REACH, log + _REACH) for log in start]
    found = minimize(loss, start, method="L-BFGS-B", bounds=bounds, tol=1e-12)
    # With no breakdowns the cycle is convex in the means, so a level spot is the lowest.
    is_convex = not any(station.fails for station in line.stations)
    is_proven = is_convex and not run.is_over and float(np.abs(found.jac).max()) < _LEVEL
    return line.with_work_shared(np.exp(found.x)), is_proven


def _by_critical_paths(line: Line, run: Run) -> Line:
    """Stochastic descent: work leaves the stations that hold up the line more than their share."""
    from xlplanner.planners.flowline.search.line.long_run import BLOCK, critical_work  # numba

    sampler = Sampler(len(line.stations), run.seed, _NEW_SAMPLE)
    visited, roughness, seconds = [np.array(line.means)], 0.0, run.remaining
    progress = 0.0
    while progress < 1 and not run.is_over:
        critical, means = critical_work(line, sampler.times(line, BLOCK)), visited[-1]
        slope = critical / critical.sum() / (means / means.sum()) - 1
        roughness = max(_MEMORY * roughness, float(np.sqrt(np.mean(slope**2))), 1e-9)
        step = _FIRST_STEP * (_LAST_STEP / _FIRST_STEP) ** progress
        line = line.with_work_shared(means * np.exp(-step * slope / roughness))
        visited.append(np.array(line.means))
        used = 1 - run.remaining / seconds
        progress = max(len(visited) / _STEPS, 2 * used - 1)  # the clock leads only when short
    last_third = visited[len(visited) * 2 // 3 :]
    return line.with_work_shared(np.mean(last_third, axis=0))
