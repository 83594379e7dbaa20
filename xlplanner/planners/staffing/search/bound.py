"""A cost that no plan can beat.

Units are planned as if each had the line to itself. They share the window's operators only in
total, through a price on each operator-period.
"""

import numpy as np
from numpy.typing import NDArray

from xlplanner.planners.staffing.problem import Visit
from xlplanner.planners.staffing.timing import Network

_HALVINGS = 40
_MOST_PAIRS = 4_000_000  # of moments at which a unit may enter and leave a station


def lower_bound(network: Network) -> float:
    """The window must be long enough for the line."""
    problem, pool = network.problem, sum(network.usable())
    available = np.array(problem.available)
    bound, price = _visit_by_visit(network, available, pool)
    slack = np.subtract(network.latest, network.earliest) + 1
    if (slack**2).sum() <= _MOST_PAIRS:
        finer = _unit_by_unit(network, available, price) - price * pool
        bound = max(bound, finer) if np.isfinite(finer) else bound
    return float(problem.all_idle_cost + bound)


def _visit_by_visit(
    network: Network, available: NDArray[np.int64], pool: int
) -> tuple[float, float]:
    """Each visit takes place when it suits it best. Returns the best price too."""
    problem, labour = network.problem, network.problem.labour
    options = np.array([_options(network, available, visit) for visit in problem.visits])
    costs, used = options[..., 0], options[..., 1]  # by visit, then option
    visits = np.arange(len(options))

    # Past `high`, every visit takes as few operators as it can.
    low, high = 0.0, abs(labour.assignment_cost) + labour.overtime_wage * labour.hours
    best, price = (-np.inf, 0.0), 0.0
    for _ in range(_HALVINGS):
        chosen = visits, (costs + price * used).argmin(axis=1)
        overuse = used[chosen].sum() - pool
        best = max(best, (costs[chosen].sum() + price * overuse, price))
        low, high = (price, high) if overuse > 0 else (low, price)
        price = (low + high) / 2
    return best


def _options(
    network: Network, available: NDArray[np.int64], visit: Visit
) -> list[tuple[float, int]]:
    """Costs and operator-periods. The cost is convex, so its corners are enough at any price."""
    labour, station = network.problem.labour, network.problem.stations[visit.station]
    enters, leaves = network.events(visit)
    window = available[network.earliest[enters] + visit.setup_periods : network.latest[leaves]]
    crews = np.minimum(window, station.most_operators)
    fewest, whole = labour.fewest(visit), labour.whole(visit)
    most = max(1, int(crews.max()))
    done = np.concatenate(([0], crews.cumsum()))
    ends = np.searchsorted(done, done + fewest)
    lengths = (ends - np.arange(len(done)))[ends < len(done)]
    shortest = max(1, int(lengths.min())) if lengths.size else len(window)

    options = []
    for wanted in (shortest, whole // most, whole // most + 1, len(window)):
        length = min(max(wanted, shortest), len(window))
        for assigned in (fewest, whole, whole + 1, most * length):
            assigned = max(fewest, min(assigned, most * length))
            used = assigned + visit.setup_periods * visit.setup_crew
            cost = labour.assignment_cost * used
            cost += labour.overtime_wage * labour.overtime(visit, assigned)
            options.append((cost + station.holding_cost * (visit.setup_periods + length), used))
    return options


def _unit_by_unit(network: Network, available: NDArray[np.int64], price: float) -> float:
    """A unit's visits follow one another, so they cannot all dodge the days off."""
    windows = zip(network.earliest, network.latest, strict=True)
    moments = [np.arange(earliest, latest + 1) for earliest, latest in windows]
    so_far = [np.zeros(len(own)) for own in moments]  # the least cost, by event and moment
    for visit in network.problem.visits:
        enters, leaves = network.events(visit)
        costs = _stay_costs(network, available, visit, moments[enters], moments[leaves], price)
        so_far[leaves] += (so_far[enters][:, None] + costs).min(axis=0)
    exits = so_far[network.events_per_unit - 1 :: network.events_per_unit]
    return float(sum(costs.min() for costs in exits))


def _stay_costs(
    network: Network,
    available: NDArray[np.int64],
    visit: Visit,
    starts: NDArray[np.int64],
    ends: NDArray[np.int64],
    price: float,
) -> NDArray[np.float64]:
    """By start, then end; infinite where the visit does not fit."""
    labour, station = network.problem.labour, network.problem.stations[visit.station]
    fewest, whole = labour.fewest(visit), labour.whole(visit)
    rate = labour.assignment_cost + price
    done = np.concatenate(([0], np.minimum(available, station.most_operators).cumsum()))
    too_few = np.concatenate(([0], (available < visit.setup_crew).cumsum()))
    start, ready = starts[:, None], starts[:, None] + visit.setup_periods
    room = done[ends] - done[ready]

    def labour_cost(assigned: NDArray[np.int64]) -> NDArray[np.float64]:
        overtime = np.maximum(0.0, visit.hours - labour.hours * assigned)
        used = assigned + visit.setup_periods * visit.setup_crew
        return np.asarray(rate * used + labour.overtime_wage * overtime)

    corners = np.maximum(fewest, [fewest, whole, whole + 1, done[-1]])
    wanted = corners[labour_cost(corners).argmin()]
    costs = labour_cost(np.minimum(room, wanted)) + station.holding_cost * (ends - start)
    fits = (ends > ready) & (room >= fewest) & (too_few[ready] == too_few[start])
    return np.where(fits, costs, np.inf)
