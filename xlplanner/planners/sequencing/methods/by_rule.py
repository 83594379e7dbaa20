"""One of the simple rules on its own. `Problem.method` says which."""

from dataclasses import replace

import numpy as np

from xlplanner.planners.sequencing.costs import Costs
from xlplanner.planners.sequencing.incumbent import Incumbent
from xlplanner.planners.sequencing.problem import NOTHING, Plan, Problem
from xlplanner.planners.sequencing.rules import (
    RULES,
    completed,
    due_dates,
    largest_fractions,
    rivals,
)
from xlplanner.planners.sequencing.words import rules as words
from xlplanner.solving.outcome import Outcome
from xlplanner.solving.run import Listener, Run

_FOR_RIVALS = 0.25  # of the time left


def warm_up(problem: Problem, listener: Listener) -> None:
    """Nothing is compiled."""


def solve(problem: Problem, run: Run) -> Outcome[Plan]:
    costs, name = Costs.of(problem), problem.method
    rule, remarks, kpis = RULES[name], [], {}
    order = rule(costs, run)
    best = Incumbent(costs, completed(costs, order))
    if rule is largest_fractions:
        kpis["alabama_positions"] = positions = _where_a_share_falls(costs)
        if positions:
            remarks.append(words.ALABAMA(count=len(positions), positions=positions))
    if NOTHING in order:
        remarks.append(words.CUT_SHORT(method=name))
    if rule in (due_dates, largest_fractions) and problem.levels_components:
        remarks.append(words.IGNORES_COMPONENTS(method=name))
    others = rivals(costs, run.part(_FOR_RIVALS), but=name)
    return replace(best.outcome(others, *remarks), kpis=kpis)


def _where_a_share_falls(costs: Costs) -> list[int]:
    """The Alabama paradox. Without it the shares are a sequence, and the best one."""
    falls = (np.diff(costs.shares, axis=0, prepend=0) < 0).any(axis=1)
    return [int(position) + 1 for position in np.flatnonzero(falls)]
