"""A search does every changeover as early as it can. A plant would rather do it when it is due."""

from xlplanner.planners.moulding.evaluate import Evaluation
from xlplanner.planners.moulding.plan import Plan, Slot
from xlplanner.planners.moulding.problem import Problem

_SAME = 1e-6  # minutes


def just_in_time(problem: Problem, plan: Plan) -> Plan:
    """Move each changeover that was done early to just before its job, if a crew is free then."""
    entries = sorted(Evaluation(problem, plan).entries, key=lambda entry: entry.start)
    changes = [entry for entry in entries if entry.changeover]
    begins = {entry.job: entry.changeover_start for entry in changes}
    for entry in reversed(changes):
        later = entry.start - entry.changeover
        if begins[entry.job] < later - _SAME:
            rivals = sum(
                later - other.changeover < begins[other.job] < entry.start
                for other in changes
                if other is not entry
            )
            if problem.crews is None or rivals < problem.crews:
                begins[entry.job] = later
    return tuple(Slot(one.job, one.line, one.start, begins.get(one.job)) for one in entries)
