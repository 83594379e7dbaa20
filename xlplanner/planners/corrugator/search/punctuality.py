"""Scheduling a trim, and trimming again where it is the trim that makes orders late."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from xlplanner.planners.corrugator.evaluate import Evaluation
from xlplanner.planners.corrugator.plan import Job
from xlplanner.planners.corrugator.problem import Problem, Trim
from xlplanner.planners.corrugator.search.scheduling import Scheduled, first_routes, schedule
from xlplanner.planners.corrugator.search.trim.combining import combine
from xlplanner.planners.corrugator.search.trim.haste import NO_HASTE
from xlplanner.planners.corrugator.workload import Workload
from xlplanner.solving.run import Run

_MOST_RETRIMS = 3
_RETRIM_SHARE, _TRIAL_SHARE = 0.25, 0.2  # of the time left


@dataclass(frozen=True)
class Trial:
    """The runs of one trim, with the best routes found for them."""

    workload: Workload
    scheduled: Scheduled

    @classmethod
    def of(cls, problem: Problem, runs: Sequence[Job], run: Run) -> "Trial":
        """It searches only if the runs are not on time by their dispatch dates alone."""
        workload = Workload(problem, runs)
        routes = first_routes(workload)
        late, _ = workload.rank(routes)
        return cls(workload, schedule(workload, run, routes) if late else Scheduled(routes))

    @cached_property
    def plan(self) -> Evaluation:
        return Evaluation(self.workload.problem, self.workload.timetable(self.scheduled.routes))

    def rescues_orders_of(self, other: "Trial") -> bool:
        is_less_late = self.plan.tardiness < other.plan.tardiness
        return is_less_late and len(self.plan.late) < len(other.plan.late)

    def improved(self, run: Run) -> "Trial":
        if self.scheduled.is_proven or run.is_over:
            return self
        return Trial(self.workload, schedule(self.workload, run, self.scheduled.routes))


def most_punctual(
    problem: Problem, trim: Trim, runs: Sequence[Job], run: Run
) -> tuple[Trial, Trial | None]:
    """The trim to use, and the given one if it gave way. Paper is spent only to save a date."""
    best = latest = cheapest = Trial.of(problem, runs, run.part(_TRIAL_SHARE))
    haste = NO_HASTE
    for _ in range(_MOST_RETRIMS):
        avoidable = [order for order in latest.plan.late if order.due > 0]
        tighter = haste.tightened(problem, trim, avoidable)
        if tighter == haste or run.is_over:
            break
        haste = tighter
        again = combine(problem, trim, run.part(_RETRIM_SHARE), haste, known=runs)
        latest = Trial.of(problem, again.runs, run.part(_TRIAL_SHARE))
        if latest.rescues_orders_of(best):
            best = latest
    return best.improved(run), None if best is cheapest else cheapest
