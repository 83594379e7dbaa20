"""Keeping other tasks out of the frozen time, but for those that a pin has to wait for."""

from collections.abc import Iterable, Iterator, Sequence

from xlplanner.planners.lowvolume.dispatch import units_that_pins_need, unkept_pins
from xlplanner.planners.lowvolume.line import Job, Line, Times
from xlplanner.planners.lowvolume.problem import Problem, Stay, Unit


def earliest_starts(line: Line) -> dict[Stay, Times]:
    """They rule out no pin that could be kept without them."""
    problem = line.problem
    if not problem.frozen_until:
        return {}
    free = (step for step in problem.every_step() if step not in problem.pins)
    earliest = line.by_stay({step: problem.earliest_under_freeze(step) for step in free})
    order = units_that_pins_need(problem)
    while late := unkept_pins(line, order, earliest):
        awaited = set(_stays_before(problem, order, late))
        eased = {stay: times for stay, times in earliest.items() if stay not in awaited}
        for stay in late.keys() & eased.keys():
            needed = _with_predecessors(line.job(*stay), line.pins[stay])
            eased[stay] = {at: time for at, time in eased[stay].items() if at not in needed}
        if eased == earliest:  # in another order, the pins may wait for any other task
            return {} if problem.chooses_order else earliest
        earliest = eased
    return earliest


def _with_predecessors(job: Job, tasks: Iterable[int]) -> set[int]:
    found = set(tasks)
    for task in reversed(range(len(job))):
        if task in found:
            found.update(job.after[task])
    return found


def _stays_before(problem: Problem, order: Sequence[Unit], stays: Iterable[Stay]) -> Iterator[Stay]:
    """Those that must be over before one of `stays` can begin."""
    ahead_of = dict(zip(order[1:], order, strict=False))
    to_enter, seen = list(stays), set[Stay]()
    while to_enter:
        unit, station = stay = to_enter.pop()
        if stay in seen:
            continue
        seen.add(stay)
        over = [(unit, feeder) for feeder in problem.feeders[station]]
        if ahead := ahead_of.get(unit):
            over.append((ahead, station))
            onward = problem.stations[station].feeds
            if not problem.has_buffers and onward is not None:
                to_enter.append((ahead, onward))
        yield from over
        to_enter += over
