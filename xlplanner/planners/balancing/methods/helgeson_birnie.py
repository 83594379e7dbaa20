"""Ranked positional weights (Helgeson and Birnie): the task that holds up most work goes first."""

from xlplanner.planners.balancing.filling import (
    Attempt,
    by_positional_weight,
)
from xlplanner.planners.balancing.line import Line
from xlplanner.planners.balancing.methods.goals import pursue, warm_up
from xlplanner.planners.balancing.problem import Plan, Problem
from xlplanner.solving.outcome import Outcome
from xlplanner.solving.run import Run

__all__ = ["solve", "warm_up"]


def solve(problem: Problem, run: Run) -> Outcome[Plan]:
    return pursue(problem, run, balance)


def balance(line: Line, cycle: int, run: Run) -> Attempt:
    return by_positional_weight(line, cycle)
