"""Orders that are combined with fewer others, since the cheapest trim would make some late."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from xlplanner.planners.corrugator.plan import Job
from xlplanner.planners.corrugator.problem import Order, Problem, Trim


@dataclass(frozen=True)
class Haste:
    """A run is due with its first order, so each later order in it is work done early."""

    same_day: frozenset[Order] = frozenset()  # go only with orders that are due on their own day
    alone: frozenset[Order] = frozenset()  # those of them that go with no other

    def touches(self, run: Job) -> bool:
        return not self.same_day.isdisjoint(run.pieces)

    def allows(self, problem: Problem, orders: Collection[Order]) -> bool:
        """Whether they may share a run."""
        if len(orders) == 1 or self.same_day.isdisjoint(orders):
            return True
        return self.alone.isdisjoint(orders) and len(set(map(problem.due_day, orders))) == 1

    def tightened(self, problem: Problem, trim: Trim, late: Iterable[Order]) -> "Haste":
        """By one step, for each order that could pull work ahead of a late one."""
        late_days = {day for order in late if (day := problem.due_day(order))}
        days = {day - before for day in late_days for before in range(trim.days_apart + 1)}
        urgent = {order for order in problem.orders if problem.due_day(order) in days}
        same_day = self.same_day | urgent
        # Where no run spans two days, the first step would change nothing.
        alone = self.alone | (self.same_day & urgent) if trim.days_apart else same_day
        return Haste(same_day, alone)


NO_HASTE = Haste()
