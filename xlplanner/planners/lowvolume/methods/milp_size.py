"""How large the time-indexed model of a problem would be. Reading asks, so PuLP is not loaded."""

from xlplanner.planners.lowvolume.dispatch import naive_lead_times
from xlplanner.planners.lowvolume.line import Line
from xlplanner.planners.lowvolume.problem import Problem

LARGEST = 150_000  # periods in the window, times the periods that all tasks last


def periods(line: Line) -> int:
    """The best plan ends no later than any other, so later periods are left out."""
    enough = int(naive_lead_times(line)[-1])
    return enough if line.window is None else min(enough, line.window)


def is_too_large(problem: Problem) -> bool:
    line = Line(problem)
    jobs = (job for unit in problem.units for job in line.jobs[unit.model])
    busy = sum(max(1, duration) for job in jobs for duration in job.durations)
    return busy > LARGEST or busy * periods(line) > LARGEST
