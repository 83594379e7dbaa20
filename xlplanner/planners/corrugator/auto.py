"""The default method: the trim, if machines list rolls, and then the schedule."""

import math
from collections.abc import Iterator
from importlib import import_module

from xlplanner.catalogue import steering as steering_words
from xlplanner.errors import Remark
from xlplanner.planners.corrugator.cutting import each_alone, orders_too_small
from xlplanner.planners.corrugator.dispatch import initial_plan
from xlplanner.planners.corrugator.evaluate import Evaluation
from xlplanner.planners.corrugator.pins import conflicts, decisions
from xlplanner.planners.corrugator.plan import Plan
from xlplanner.planners.corrugator.problem import Problem, Trim
from xlplanner.planners.corrugator.search import scheduling
from xlplanner.planners.corrugator.words import rules as words
from xlplanner.planners.corrugator.workload import Workload
from xlplanner.solving.outcome import Outcome, Status
from xlplanner.solving.run import Listener, Run

_TRIM_SHARE = 0.7  # of the time


def warm_up(problem: Problem, listener: Listener) -> None:
    if problem.trim:
        import_module("xlplanner.planners.corrugator.search.trim.combining")
    if problem.trim or not scheduling.is_tiny(len(problem.orders), len(problem.in_service)):
        scheduling.warm_up(listener)


def solve(problem: Problem, run: Run) -> Outcome[Plan]:
    if obstacles := orders_too_small(problem) or _pins_at_odds(problem):
        return Outcome(Status.INFEASIBLE, remarks=obstacles)
    if problem.trim:
        return _with_trim(problem, problem.trim, run)
    workload = Workload(problem, each_alone(problem))
    found = scheduling.schedule(workload, run)
    plan = workload.timetable(found.routes)
    objective = Evaluation(problem, plan).objective + _price_of_moves(problem, plan)
    if found.is_proven:
        return Outcome(Status.OPTIMAL, plan, objective)
    return Outcome(Status.FEASIBLE, plan, min(found.bound, objective))


def _with_trim(problem: Problem, trim: Trim, run: Run) -> Outcome[Plan]:
    from xlplanner.planners.corrugator.search.trim.combining import combine

    combined = combine(problem, trim, run.part(_TRIM_SHARE))
    workload = Workload(problem, combined.runs)
    found = scheduling.schedule(workload, run)
    plan = workload.timetable(found.routes)
    evaluation, kpis = Evaluation(problem, plan), {"paper_bound": combined.area_bound}
    objective = evaluation.objective + _price_of_moves(problem, plan)
    # While an order is late, a dearer trim might be on time.
    if found.is_proven and not evaluation.late and math.isclose(combined.bound, objective):
        return Outcome(Status.OPTIMAL, plan, objective, kpis=kpis, headline=words.TRIM_PROVEN)
    remarks = tuple(_delay_from_combining(evaluation))
    return Outcome(Status.FEASIBLE, plan, min(combined.bound, objective), remarks, kpis)


def _delay_from_combining(plan: Evaluation) -> Iterator[Remark]:
    """The trim sees paper and not time, so it may crowd the machine with the best rolls."""
    if plan.late and not plan.problem.guidance.binds:
        alone = Evaluation(plan.problem, initial_plan(plan.problem))
        if alone.tardiness < plan.tardiness - 1:
            yield Remark(
                words.ALONE_IS_LESS_LATE(late=alone.tardiness, area=alone.area - plan.area)
            )


def _price_of_moves(problem: Problem, plan: Plan) -> float:
    guidance = problem.guidance
    return guidance.move_price * len(guidance.moved(decisions(problem, plan)))


def _pins_at_odds(problem: Problem) -> tuple[Remark, ...]:
    pins = problem.guidance.pins
    return tuple(
        Remark(steering_words.PINS_CONFLICT(cells=places, reason=conflict.reason), places[0])
        for conflict in conflicts(problem, pins)
        for places in [[pins[item].place for item in conflict.items]]
    )
