"""The published method: share the colours among the lines, then sequence each group of lines."""

from xlplanner.planners.moulding.two_phase.method import solve, warm_up

__all__ = ["solve", "warm_up"]
