"""Reasons, found by counting, for which no plan can exist."""

from collections.abc import Iterator
from itertools import accumulate

from xlplanner.errors import Remark
from xlplanner.planners.staffing.timing import Network
from xlplanner.planners.staffing.words import rules as words


def obstacles(network: Network) -> list[Remark]:
    """Empty does not mean that there is a plan."""
    if not network.fits:
        periods = network.problem.periods
        text = words.WINDOW_TOO_SHORT(found=len(periods), needed=network.fewest_periods)
        return [Remark(text, periods[-1].place)]
    return [*_crews_too_large(network), *_too_much_work(network)]


def _crews_too_large(network: Network) -> Iterator[Remark]:
    problem = network.problem
    for visit in problem.visits:
        enters, length = network.events(visit)[0], visit.setup_periods
        starts = range(network.earliest[enters], network.latest[enters] + 1) if length else ()
        crews = (min(problem.available[start : start + length]) for start in starts)
        most = 0
        for crew in crews:
            if (most := max(most, crew)) >= visit.setup_crew:
                break
        if length and most < visit.setup_crew:
            name = words.VISIT(
                unit=problem.units[visit.unit], station=problem.stations[visit.station].name
            )
            text = words.CREW_TOO_LARGE(visit=name, crew=visit.setup_crew, most=most)
            yield Remark(text, visit.crew_place)


def _too_much_work(network: Network) -> Iterator[Remark]:
    """The worst shortage over the first periods, or over the last."""
    problem, count = network.problem, len(network.problem.periods)
    due, released = [0] * count, [0] * count
    for visit in problem.visits:
        enters, leaves = network.events(visit)
        needed = problem.labour.fewest(visit) + visit.setup_periods * visit.setup_crew
        due[network.latest[leaves] - 1] += needed
        released[network.earliest[enters]] += needed
    there = [0, *accumulate(network.usable())]
    spans = [(needed, 0, last) for last, needed in enumerate(accumulate(due))]
    spans += [
        (needed, count - n, count - 1) for n, needed in enumerate(accumulate(released[::-1]), 1)
    ]
    needed, first, last = max(spans, key=lambda s: s[0] - there[s[2] + 1] + there[s[1]])
    if needed > (found := there[last + 1] - there[first]):
        span = {"first": problem.number(first), "last": problem.number(last)}
        yield Remark(
            words.TOO_MUCH_WORK(needed=needed, found=found, **span), problem.periods[first].place
        )
