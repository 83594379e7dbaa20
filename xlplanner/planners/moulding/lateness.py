"""Why each late order is late."""

from xlplanner.catalogue import Text
from xlplanner.planners.moulding.evaluate import EPSILON, Evaluation
from xlplanner.planners.moulding.obstacles import shortfalls
from xlplanner.planners.moulding.plan import LineClock
from xlplanner.planners.moulding.problem import Lot, Order, Problem, Shop, Stop
from xlplanner.planners.moulding.words import rules as words


def reasons(evaluation: Evaluation) -> dict[Order, Text]:
    """The most basic cause that holds for each, the latest order first."""
    problem, last_lots = evaluation.problem, evaluation.last_lots
    shops = {shop.product: shop for shop in problem.shops}
    overloads = {
        product: {
            due: rest for due, *rest in shortfalls(problem, shop, evaluation.lines_used(shop))
        }
        for product, shop in shops.items()
    }
    waits = _work_before(evaluation)
    found = {}
    for order in sorted(evaluation.late_orders(), key=lambda one: one.due - last_lots[one].end):
        entry, shop, deadline = (
            last_lots[order],
            shops[order.product],
            order.due + problem.tolerance,
        )
        end, line = _earliest_end(problem, shop, order)
        if order.due <= 0:
            found[order] = words.ALREADY_DUE
        elif entry.end <= deadline + EPSILON:
            found[order] = words.WITHIN_TOLERANCE
        elif end > deadline:
            found[order] = words.TOO_LONG(line=line, end=problem.moment(end))
        elif overload := overloads[order.product].get(deadline):
            found[order] = words.OVERLOADED(
                due=problem.moment(deadline),
                demand=overload[0],
                supply=overload[1],
                lines=evaluation.lines_used(shop),
            )
        else:
            work = waits[entry.job]
            other = entry.start - work
            found[order] = words.QUEUED(line=entry.line.name, work=work / 60, other=abs(other) / 60)
    return found


def _earliest_end(problem: Problem, shop: Shop, order: Order) -> tuple[float, str]:
    """Of the order's largest lot, put first on the best line."""
    lot, ends = Lot(order, 1, min(order.quantity, shop.lot_size)), []
    for line in shop.lines:
        clock = LineClock(line, problem.changeovers)
        clock.add(lot)
        ends.append((clock.time, line.name))
    return min(ends)


def _work_before(evaluation: Evaluation) -> dict[object, float]:
    before: dict[object, float] = {}
    for entries in evaluation.by_line.values():
        work = 0.0
        for entry in entries:
            before[entry.job] = work
            work += 0.0 if isinstance(entry.job, Stop) else entry.end - entry.start
    return before
