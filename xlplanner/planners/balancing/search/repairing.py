"""The earlier plan as a start, changed as little as today's inputs allow."""

from collections.abc import Iterator
from dataclasses import replace

from xlplanner.planners.balancing.filling import first_fit
from xlplanner.planners.balancing.line import Line, Stations
from xlplanner.planners.balancing.problem import Goal, Problem
from xlplanner.solving.run import Run

_STRETCHES = (1.0, 1.05, 1.15, 1.3, 1.6, 2.0)  # of the cycle, where it is free to grow


def repairs(problem: Problem, line: Line, run: Run) -> Iterator[Stations]:
    """Sound plans. No job comes before its earlier station, and what does not fit moves on."""
    if not problem.previous:
        return
    most, longest = problem.limits.last_station, line.cycle(problem.limits.longest_cycle)
    homes = [max(problem.previous.get(task, 0) for task in tasks) for tasks in line.tasks]
    if min(homes) and max(homes) <= most and line.allows(homes, longest):
        yield homes
        return
    first = [
        max(own, min(home, last, most))
        for own, home, last in zip(line.first, homes, line.windows[1], strict=True)
    ]
    held_back = replace(line, first=first)
    priority = sorted(range(len(line)), key=lambda job: (not homes[job], homes[job]))
    least = line.least_cycle(min(most, max(homes)))
    cycles = {min(longest, round(least * stretch)) for stretch in _STRETCHES}
    for cycle in [longest] if problem.goal is Goal.STATIONS else sorted(cycles):
        stations = None if run.is_over else first_fit(held_back, cycle, priority)
        if stations and max(stations) <= most:
            yield stations
