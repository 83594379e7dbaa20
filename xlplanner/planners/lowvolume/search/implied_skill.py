"""A made-up skill that sums up which tasks can be under way together.

Each real skill alone says little when several are tight. A linear program weighs the tasks so that
no possible team of them weighs more than a crew, and the weighted work is as large as it can be.
Every schedule obeys that skill, so it gives a true bound and helps CP-SAT to prove more.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp  # type: ignore[import-untyped]

from xlplanner.planners.lowvolume.line import Job

_MOST_CELLS = 1_500_000  # teams times tasks
_MOST_ROUNDS, _TEAMS_PER_ROUND = 40, 10
_PARTS = 2_520  # of a crew; many small numbers divide it


def with_implied_skill(job: Job) -> Job:
    """The job as it is, if it has too many teams to list."""
    teams = _teams(job)
    if teams is None:
        return job
    needs = np.floor(_weights(job, teams) * _PARTS + 1e-6)
    crew = int((teams @ needs).max())  # counted exactly, so the solver's rounding does no harm
    wider = tuple((*own, int(need)) for own, need in zip(job.needs, needs, strict=True))
    return replace(job, needs=wider, crew=(*job.crew, crew))


def _teams(job: Job) -> NDArray[np.float64] | None:
    """A row for each set of tasks that can be under way at once, and no later task can join."""
    count, needs = len(job), np.array(job.needs, np.int32)
    follows = np.zeros((count, count), bool)
    for task in reversed(range(count)):
        for later in job.before[task]:
            follows[task] |= follows[later]
            follows[task, later] = True
    may_join = np.triu(~follows, 1)
    members, free = np.zeros((1, count), bool), np.array([job.crew], np.int32)
    joiners, found, cells = np.array([job.durations]) > 0, [], 0
    while len(members):
        found.append(members[~joiners.any(axis=1)])
        teams, tasks = np.nonzero(joiners)
        if (cells := cells + len(teams) * count) > _MOST_CELLS:
            return None
        members, free = members[teams], free[teams] - needs[tasks]
        members[np.arange(len(teams)), tasks] = True
        joiners = joiners[teams] & may_join[tasks]
        for skill in range(len(job.crew)):
            joiners &= needs[:, skill] <= free[:, [skill]]
    return np.concatenate(found).astype(np.float64)


def _weights(job: Job, teams: NDArray[np.float64]) -> NDArray[np.float64]:
    """Teams enter the program only once they weigh too much."""
    solver, longest = pywraplp.Solver.CreateSolver("GLOP"), max(job.durations)
    variables = [solver.NumVar(0, int(duration > 0), "") for duration in job.durations]
    for variable, duration in zip(variables, job.durations, strict=True):
        solver.Objective().SetCoefficient(variable, duration / longest)
    solver.Objective().SetMaximization()
    weights = np.zeros(len(job))
    for _ in range(_MOST_ROUNDS):
        if solver.Solve() != pywraplp.Solver.OPTIMAL:
            break
        weights = np.array([variable.solution_value() for variable in variables]).clip(0)
        totals = np.einsum("ij,j->i", teams, weights)
        heavy = np.flatnonzero(totals > 1 + 1e-6)
        if not len(heavy):
            break
        for _ in range(min(_TEAMS_PER_ROUND, len(heavy))):
            heaviest = heavy[totals[heavy].argmax()]
            team, rule = np.flatnonzero(teams[heaviest]), solver.Constraint(0, 1)
            for task in team:
                rule.SetCoefficient(variables[task], 1)
            # The next is sought among other tasks, which takes far fewer rounds.
            totals -= np.einsum("ij,j->i", teams[:, team], weights[team]) / 2
    return weights
