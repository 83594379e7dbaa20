"""What no schedule of some jobs can beat."""

import math
from collections import defaultdict
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from xlplanner.planners.corrugator.plan import Clock
from xlplanner.planners.corrugator.workload import Workload

_PRICE_STEPS, _FIRST_STEP, _STEP_DECAY = 200, 0.3, 0.96
_HALVINGS = 40


def cost_bound(workload: Workload, most_late: float) -> float:
    """On the minutes or the finishing time of routes with at most that much lateness."""
    loads = _loads(workload)
    if workload.problem.ends_early:
        return _finish_bound(workload, loads)
    return _minutes_bound(workload, loads, max(job.due for job in workload.jobs) + most_late)


def _loads(workload: Workload) -> NDArray[np.float64]:
    """Each job's minutes on each machine, with its share of one changeover for its setup."""
    metres: dict[Hashable, float] = defaultdict(float)
    for job in workload.jobs:
        metres[job.setup] += job.metres
    change = workload.problem.changeover
    return np.array(
        [
            [
                machine.minutes(job.metres) + change * job.metres / metres[job.setup]
                if machine in choices
                else math.inf
                for machine in workload.machines
            ]
            for job, choices in workload.choices.items()
        ]
    )


def _minutes_bound(workload: Workload, loads: NDArray[np.float64], deadline: float) -> float:
    """Each job picks its cheapest machine, at prices that rise where one would end too late."""
    change = workload.problem.changeover  # a machine's first job has none
    can_work = np.isfinite(loads).any(axis=0)
    best = float(loads.min(axis=1).sum() - change * can_work.sum())
    if deadline == math.inf:
        return best
    room = np.array(
        [machine.calendar.worked_by(deadline) + change for machine in workload.machines]
    )
    prices, jobs = np.zeros(len(room)), np.arange(len(loads))
    for step in range(_PRICE_STEPS):
        priced = loads * (1 + prices)
        chosen = priced.argmin(axis=1)
        bound = priced[jobs, chosen].sum() - prices @ room - change * can_work.sum()
        best = max(best, float(bound))
        excess = np.bincount(chosen, loads[jobs, chosen], len(room)) - room
        excess[(prices == 0) & (excess < 0)] = 0
        if not excess.any():
            break
        length = _FIRST_STEP * _STEP_DECAY**step
        prices = np.maximum(0, prices + length * excess / np.abs(excess).max())
    return best


def _finish_bound(workload: Workload, loads: NDArray[np.float64]) -> float:
    """Every group of machines must have time for the jobs that only it can run."""
    problem, machines = workload.problem, workload.machines
    best = max(
        min(Clock(problem, machine).after(job, workload.fixed.get(job)).now for machine in choices)
        for job, choices in workload.choices.items()
    )
    allowed, speeds = np.isfinite(loads), np.array([machine.speed for machine in machines])
    least_work = (loads * speeds).min(axis=1)
    for group in np.vstack([np.unique(allowed, axis=0), allowed.any(axis=0)]):
        work = least_work[~allowed[:, ~group].any(axis=1)].sum()
        work -= problem.changeover * speeds[group].sum()
        members = [machine for machine, is_in in zip(machines, group, strict=True) if is_in]
        early, late = best, members[0].calendar.end_at(max(0.0, work) / members[0].speed)
        for _ in range(_HALVINGS if late > early else 0):
            middle = (early + late) / 2
            if sum(one.speed * one.calendar.worked_by(middle) for one in members) < work:
                early = middle
            else:
                late = middle
        best = float(early)
    return best
