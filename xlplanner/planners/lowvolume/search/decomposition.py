"""The line as its jobs and a recurrence.

A shorter job never delays a unit, so the shortest schedule of each job is best for the whole line,
and the jobs' bounds put through the same recurrence bound the line.
"""

from collections.abc import Sequence

from xlplanner.planners.lowvolume.problem import Unit
from xlplanner.planners.lowvolume.search.ordering import Ordering, best_order, cost_of
from xlplanner.planners.lowvolume.search.schedules import Schedules
from xlplanner.solving.run import Run


def in_this_order(schedules: Schedules, order: Sequence[Unit], run: Run) -> Ordering:
    schedules.improve(order, run)
    cost = cost_of(schedules.line, schedules.lengths, order)
    bound = cost_of(schedules.line, schedules.bounds, order)
    return Ordering(tuple(order), cost, bound)


def in_the_best_order(schedules: Schedules, start: Sequence[Unit], run: Run) -> Ordering:
    line = schedules.line
    schedules.improve(None, run.part(0.5))
    if schedules.lengths == schedules.bounds:
        return best_order(line, schedules.lengths, start, run)
    order = best_order(line, schedules.lengths, start, run.part(0.5)).order
    cost = in_this_order(schedules, order, run.part(0.6)).cost
    return Ordering(order, cost, best_order(line, schedules.bounds, order, run).bound)
