"""What a line delivers: exactly where that can be had, and otherwise by simulation."""

from xlplanner.planners.flowline.problem.line import Delivery, Line
from xlplanner.planners.flowline.search.line.markov import MOST_STATES, Chain, state_count
from xlplanner.solving.run import Run


def is_paced(line: Line) -> bool:
    """Whether chance has no bearing on its throughput."""
    return len(line.stations) == 1 or all(station.is_steady for station in line.stations)


def is_exact(line: Line) -> bool:
    return is_paced(line) or state_count(line) <= MOST_STATES


def deliver(line: Line, run: Run, precision: float | None, units: int = 0) -> Delivery:
    if is_paced(line):
        return _paced(line)
    if is_exact(line):
        return Chain(line).delivery(line)
    from xlplanner.planners.flowline.search.line.long_run import simulate  # it loads numba

    return simulate(line, run, precision, units)


def _paced(line: Line) -> Delivery:
    """The first of the slowest stations sets the pace: all is full before it and empty after it."""
    means = [station.effective_mean for station in line.stations]
    slowest = next(at for at, mean in enumerate(means) if mean >= max(means) * (1 - 1e-12))
    idle = [1 - mean / max(means) for mean in means]
    return Delivery(
        line,
        line.capacity,
        blocked=[share * (at < slowest) for at, share in enumerate(idle)],
        starved=[share * (at > slowest) for at, share in enumerate(idle)],
        waiting=[float(slots * (at < slowest)) for at, slots in enumerate(line.buffers)],
    )
