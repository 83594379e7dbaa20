"""Plans made one order at a time by due date, as a planner would by hand."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace

from xlplanner.planners.moulding.evaluate import Evaluation
from xlplanner.planners.moulding.plan import LineClock, Plan, Sequences, timetable
from xlplanner.planners.moulding.problem import Line, Lot, Problem, Shop, Stop

_MANY_LOTS = 500


def naive_plan(problem: Problem, line_count: Callable[[Shop], int]) -> Plan:
    """Orders by due date, each on the line that finishes it first."""
    sequences: dict[Line, Sequence[Lot | Stop]] = {}
    for shop in problem.shops:
        sequences |= dispatch(problem, shop.lots, shop.first_choice(line_count(shop)))
    return timetable(problem, sequences)


def best_dispatch(
    problem: Problem,
    shop: Shop,
    lines: Sequence[Line],
    allowed: Callable[[Lot, Line], bool] = lambda lot, line: True,
) -> Sequences:
    """The best of a few plans that mind changeovers more or less."""
    alone, weight = replace(problem, shops=(shop,), crews=None), shop.weight_with(len(lines))
    shares = (0.1, 1.0, 0.02, 0.0)
    plans = (dispatch(problem, shop.lots, lines, share * weight, allowed) for share in shares)
    if len(shop.lots) > _MANY_LOTS:
        return next(plans)
    return min(plans, key=lambda plan: Evaluation(alone, timetable(alone, plan)).rank)


def dispatch(
    problem: Problem,
    lots: Sequence[Lot],
    lines: Sequence[Line],
    changeover_price: float = 0.0,
    allowed: Callable[[Lot, Line], bool] = lambda lot, line: True,
) -> Sequences:
    """A lot goes where it is least late, then where its end plus its priced changeover is least."""
    queues = [_Queue(problem, line) for line in lines]

    def appeal(queue: _Queue, lot: Lot) -> tuple[float, float]:
        end, changeover, _ = queue.offer(lot)
        return max(0.0, end - problem.deadline(lot)), end + changeover_price * changeover

    for lot in sorted(lots, key=lambda lot: lot.order.due):
        open_to_it = (queue for queue in queues if allowed(lot, queue.clock.line))
        min(open_to_it, key=lambda queue: appeal(queue, lot)).add(lot)
    return {
        queue.clock.line: [*queue.jobs, *queue.stops]
        for queue in queues
        if queue.jobs or queue.clock.line.running
    }


class _Queue:
    def __init__(self, problem: Problem, line: Line) -> None:
        self._changeovers = problem.changeovers
        self._latest = latest_starts(problem, line)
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

    def add(self, lot: Lot) -> None:
        passed = self.offer(lot)[2]
        self.jobs += [*self.stops[:passed], lot]
        for job in self.jobs[-passed - 1 :]:
            self.clock.add(job)
        self.stops = self.stops[passed:]


def latest_starts(problem: Problem, line: Line) -> dict[Stop, float]:
    """The latest start of each stop that still leaves room for those after it."""
    latest: dict[Stop, float] = {}
    following = None
    for stop in reversed(line.stops):
        latest[stop] = stop.latest
        if following:
            gap = stop.duration + problem.changeovers.between(stop.article, following.article)
            latest[stop] = min(stop.latest, latest[following] - gap)
        following = stop
    return latest
