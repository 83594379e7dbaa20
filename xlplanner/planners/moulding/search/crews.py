"""From the best plan with any number of crews to a good one with those there are."""

from collections.abc import Mapping
from dataclasses import replace

from xlplanner.planners.moulding.evaluate import EPSILON, Evaluation
from xlplanner.planners.moulding.plan import sequences_of
from xlplanner.planners.moulding.problem import Problem, Shop
from xlplanner.planners.moulding.search.annealing import Search
from xlplanner.planners.moulding.search.restart import earlier_waits, repaired
from xlplanner.solving.run import Run

_BRIEFLY = 0.2  # share of the time left
_BRIEF_ROUNDS = 3
_MOST_MARGINS, _WIDEST_MARGIN = 3, 0.2


def share_crews(
    problem: Problem, line_counts: Mapping[Shop, int], free: Evaluation, run: Run
) -> Evaluation:
    """Search all shops together. Waiting for a crew may call for more lines than were enough."""
    target = free.excess_lateness + EPSILON

    def try_briefly(search: Search) -> Evaluation:
        return search.improve(run.part(_BRIEFLY), _BRIEF_ROUNDS, lambda best: best.excess <= target)

    search = _with_margins(problem, line_counts, free, run)
    if problem.guidance.previous:
        start = {
            x: jobs for pair in line_counts.items() for x, jobs in repaired(problem, *pair).items()
        }
        resumed = Search(problem, line_counts, start, deference=earlier_waits(problem))
        search = min(resumed, search, key=lambda one: one.improve(run, rounds=0).rank)
    while any(count < shop.most_lines for shop, count in line_counts.items()):
        best = try_briefly(search)
        if best.lateness_or_infinity <= target:
            break
        late = {order.product for order in best.late_orders(problem.tolerance)}
        line_counts = {
            shop: min(count + (shop.product in late), shop.most_lines)
            for shop, count in line_counts.items()
        }
        wider = Search(problem, line_counts, sequences_of(best.plan))
        if try_briefly(wider).lateness_or_infinity >= best.lateness_or_infinity - EPSILON:
            break
        search = wider
    return search.improve(run)


def _with_margins(
    problem: Problem, line_counts: Mapping[Shop, int], free: Evaluation, run: Run
) -> Search:
    """The search that ignores crews is far quicker: let it leave room for the waits first."""
    search = Search(problem, line_counts, sequences_of(free.plan))
    best = last = search.improve(run, rounds=0)
    haste = 0.0
    for _ in range(_MOST_MARGINS):
        if best.lateness_or_infinity <= free.excess_lateness + EPSILON:
            break
        newly_late = set(last.late_orders(problem.tolerance)) - set(
            free.late_orders(problem.tolerance)
        )
        shares = (1 - (one.due + problem.tolerance) / last.last_lots[one].end for one in newly_late)
        haste = min(_WIDEST_MARGIN, haste + 1.5 * max(shares, default=0.0))
        unhindered = Search(
            replace(problem, crews=None), line_counts, sequences_of(free.plan), haste=haste
        )
        hurried = unhindered.improve(run.part(_BRIEFLY), _BRIEF_ROUNDS)
        tried = Search(problem, line_counts, sequences_of(hurried.plan))
        if (last := tried.improve(run, rounds=0)).rank < best.rank:
            search, best = tried, last
    return search
