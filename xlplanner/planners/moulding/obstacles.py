"""What can be told to be impossible without searching."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate

from xlplanner.errors import Remark
from xlplanner.planners.moulding.plan import LineClock
from xlplanner.planners.moulding.problem import Line, Problem, Shop, Stop
from xlplanner.planners.moulding.words import rules as words


def impossible_stops(problem: Problem) -> list[Remark]:
    """Stops that cannot be kept on lines that have to work."""
    remarks = []
    for shop in problem.shops:
        blocked = {
            line: why for line in shop.lines if (why := _unreachable_stop(problem, shop, line))
        }
        none_left = len(blocked) == len(shop.lines)
        remarks += [why for line, why in blocked.items() if line.running or none_left]
    return remarks


def without_blocked_lines(problem: Problem) -> tuple[Problem, list[Remark]]:
    """Leave out the idle lines that could not keep their stops if they were given work."""
    shops, remarks = [], []
    for shop in problem.shops:
        idle = (line for line in shop.lines if not line.running)
        blocked = {line: why for line in idle if (why := _unreachable_stop(problem, shop, line))}
        if usable := tuple(line for line in shop.lines if line not in blocked):
            shop = replace(shop, lines=usable)
            remarks += [
                Remark(words.LINE_SET_ASIDE(reason=r.text), r.place) for r in blocked.values()
            ]
        shops.append(shop)
    return replace(problem, shops=tuple(shops)), remarks


def _unreachable_stop(problem: Problem, shop: Shop, line: Line) -> Remark | None:
    clock = LineClock(line, problem.changeovers)
    for stop in line.stops:
        ready = clock.time + _quickest_way_in(problem, shop, clock, stop)
        if ready > stop.latest + 1e-7:
            moments = {"ready": problem.moment(ready), "latest": problem.moment(stop.latest)}
            late = -((stop.latest - ready) // 1)
            return Remark(
                words.STOP_UNREACHABLE(line=line.name, minutes=late, **moments), stop.place
            )
        clock.time, clock.article = max(ready, stop.earliest) + stop.duration, stop.article
    return None


def _quickest_way_in(problem: Problem, shop: Shop, clock: LineClock, stop: Stop) -> float:
    """A short lot in between can be quicker than the changeover itself."""
    if clock.time + clock.changeover(stop) <= stop.earliest:
        return clock.changeover(stop)
    first = min(
        (clock.changeover(lot) + clock.line.minutes(lot) for lot in shop.lots), default=None
    )
    if first is None:
        return clock.changeover(stop)
    last = min(problem.changeovers.between(lot.article, stop.article) for lot in shop.lots)
    return min(clock.changeover(stop), first + last)


def shortfalls(problem: Problem, shop: Shop, lines: int) -> Iterator[tuple[float, float, float]]:
    """Each deadline by which more is due than `lines` lines can make, with both quantities."""
    lots = sorted(shop.lots, key=problem.deadline)
    due_by = dict(
        zip(map(problem.deadline, lots), accumulate(lot.quantity for lot in lots), strict=True)
    )
    chosen = shop.first_choice(lines)
    for deadline, demand in due_by.items():
        supply = sum(max(0.0, deadline - line.free_at) * line.rate / 1000 for line in chosen)
        if demand > supply + 1e-6:
            yield deadline, demand, supply
