"""Plans made one order at a time by due date, as a planner would by hand."""

import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from itertools import pairwise

from xlplanner.planners.moulding.evaluate import Evaluation, Rank
from xlplanner.planners.moulding.obstacles import Shortcuts
from xlplanner.planners.moulding.plan import LineClock, Plan, Sequences, timetable
from xlplanner.planners.moulding.problem import Booking, Line, Lot, Problem, Shop, Stop

_MANY_LOTS = 500
_CHANGEOVER_PRICES = (0.1, 1.0, 0.02, 0.0)  # as shares of `w`, the likeliest first


def naive_plan(problem: Problem, line_count: Callable[[Shop], int]) -> Plan:
    """Orders by due date, each on the line that finishes it first."""
    sequences: dict[Line, Sequence[Lot | Stop]] = {}
    for shop in problem.shops:
        sequences |= dispatch(problem, shop, shop.first_choice(line_count(shop)))
    return timetable(problem, sequences)


def best_dispatch(
    problem: Problem,
    shop: Shop,
    lines: Sequence[Line],
    allowed: Callable[[Lot, Line], bool] = lambda lot, line: True,
    kept: Sequences | None = None,
) -> Sequences:
    """The best of a few plans that mind changeovers more or less."""
    prices = (share * shop.weight_with(len(lines)) for share in _CHANGEOVER_PRICES)
    plans = (dispatch(problem, shop, lines, price, allowed, kept) for price in prices)
    if len(shop.lots) > _MANY_LOTS:
        return next(plans)
    return min(plans, key=lambda plan: rank_alone(problem, shop, plan))


def rank_alone(problem: Problem, shop: Shop, sequences: Sequences) -> Rank:
    alone = replace(problem, shops=(shop,), crews=None)
    return Evaluation(alone, timetable(alone, sequences)).rank


def dispatch(
    problem: Problem,
    shop: Shop,
    lines: Sequence[Line],
    changeover_price: float = 0.0,
    allowed: Callable[[Lot, Line], bool] = lambda lot, line: True,
    kept: Sequences | None = None,
) -> Sequences:
    """A lot goes where it is least late, then where its end plus what it is charged is least.

    Each line starts with the jobs that are `kept` for it.
    """
    shortcuts, kept = Shortcuts(problem, shop.lots), kept or {}
    queues = [_Queue(problem, line, shortcuts) for line in lines]
    for queue in queues:
        queue.take(kept.get(queue.clock.line, ()))
    placed = {job for queue in queues for job in queue.jobs}

    def appeal(queue: _Queue, lot: Lot) -> tuple[bool, float, float]:
        end, changeover, _ = queue.offer(lot)
        toll, late = problem.toll(lot, queue.clock.line), max(0.0, end - problem.deadline(lot))
        return toll == math.inf, late, end + changeover_price * changeover + toll

    for lot in sorted((lot for lot in shop.lots if lot not in placed), key=lambda x: x.order.due):
        open_to_it = (queue for queue in queues if allowed(lot, queue.clock.line))
        min(open_to_it, key=lambda queue: appeal(queue, lot)).add(lot)
    return {
        queue.clock.line: [*queue.jobs, *queue.stops]
        for queue in queues
        if queue.jobs or queue.clock.line.must_work
    }


class _Queue:
    def __init__(self, problem: Problem, line: Line, shortcuts: Shortcuts) -> None:
        self._changeovers = problem.changeovers
        self._latest = latest_starts(line, shortcuts)
        self.clock = LineClock(line, problem.changeovers)
        self.jobs: list[Lot | Stop] = []
        self.stops = line.stops

    def offer(self, lot: Lot) -> tuple[float, float, int]:
        """When `lot` would end, after what changeover, and how many stops must go before it."""
        clock, passed = self.clock, 0
        while True:
            changeover = clock.changeover(lot)
            end = clock.time + changeover + clock.line.minutes(lot)
            if passed == len(self.stops):
                return end, changeover, passed
            stop = self.stops[passed]
            if end + self._changeovers.between(lot.article, stop.article) <= self._latest[stop]:
                return end, changeover, passed
            clock, passed = copy(clock), passed + 1
            clock.add(stop)

    def add(self, lot: Lot, after_stops: int = 0) -> None:
        self._pass(after_stops)
        self._pass(self.offer(lot)[2])
        self.jobs.append(lot)
        self.clock.add(lot)

    def take(self, jobs: Sequence[Lot | Stop]) -> None:
        """Stops after the last lot are left to come, so that more lots may go before them."""
        stops: set[Stop] = set()
        for job in jobs:
            if isinstance(job, Stop):
                stops.add(job)
            else:
                self.add(job, after_stops=len(stops.intersection(self.stops)))

    def _pass(self, count: int) -> None:
        for stop in self.stops[:count]:
            self.jobs.append(stop)
            self.clock.add(stop)
        self.stops = self.stops[count:]


def latest_starts(line: Line, shortcuts: Shortcuts) -> dict[Stop, float]:
    """The latest start of each stop that still leaves room for those after it."""
    latest = {stop: stop.latest for stop in line.stops}
    for following, stop in pairwise(reversed(line.stops)):
        if not isinstance(stop, Booking):
            gap = stop.duration + shortcuts.quickest(line, stop.article, following.article)
            latest[stop] = min(stop.latest, latest[following] - gap)
    return latest
