"""Stops and pinned jobs that the crews cannot all serve, and the least change that would do.

Only jobs with a time of their own are looked at. If those fit, the other lots can follow them.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from xlplanner.catalogue import Text
from xlplanner.errors import Remark
from xlplanner.planners.moulding.evaluate import name_of
from xlplanner.planners.moulding.obstacles import Shortcuts
from xlplanner.planners.moulding.problem import DAY, Article, Booking, Line, Problem, Stop
from xlplanner.planners.moulding.words import rules
from xlplanner.planners.moulding.words import steering as words
from xlplanner.solving.conflicts import least_change, smallest_conflict
from xlplanner.solving.outcome import Status
from xlplanner.solving.run import Run

_TICKS = 1000  # in a minute
_MOST_SLACK = 30 * DAY
_ONE_TEST = 0.2  # share of the time left


@dataclass(frozen=True)
class Clash:
    remarks: tuple[Remark, ...]
    is_proven: bool  # or else lots in between might ease the changeovers


class _Link(NamedTuple):
    """A job, and the changeover that leads to it."""

    changeover: float
    earliest: float
    latest: float
    duration: float


class _Chain(NamedTuple):
    free_at: float
    links: list[_Link]


@dataclass(frozen=True)
class _Case:
    problem: Problem
    fixtures: Sequence[Stop]
    crews: int
    slack: float = 0.0  # more than each stop has
    is_relaxed: bool = False

    def chains(self) -> Iterator[_Chain]:
        chosen = set(self.fixtures)
        for shop in self.problem.shops:
            shortcuts = Shortcuts(self.problem, shop.lots if self.is_relaxed else ())
            for line in shop.lines:
                stops = [stop for stop in line.stops if stop in chosen]
                yield _Chain(line.free_at, [*self._links(line, stops, shortcuts.unavoidable)])

    def _links(
        self, line: Line, stops: Sequence[Stop], minutes: Callable[[Article | None, Article], float]
    ) -> Iterator[_Link]:
        before = line.set_up_for
        for stop in stops:
            more = self.slack if _can_give(stop) else 0.0
            window = max(0.0, stop.earliest - more), stop.latest + more
            yield _Link(minutes(before, stop.article), *window, stop.duration)
            before = stop.article

    def fits(self, run: Run) -> bool | None:
        """None if there was no time to tell."""
        chains = [chain for chain in self.chains() if chain.links]
        return _fits_most_urgent_first(chains, self.crews) or _fits(chains, self.crews, run)


def find_clash(problem: Problem, run: Run) -> Clash | None:
    lines = {stop: line for line in problem.lines if line.must_work for stop in line.stops}
    line_count = len([*problem.lines])
    case = _Case(problem, list(lines), min(problem.crews or line_count, line_count))
    if case.fits(run) is not False:
        return None
    is_proven = replace(case, is_relaxed=True).fits(run.part(_ONE_TEST)) is False

    def fits(**changed: object) -> bool | None:
        return replace(case, **changed).fits(run.part(_ONE_TEST))  # type: ignore[arg-type]

    few = smallest_conflict(
        list(lines), lambda some: fits(fixtures=some, is_relaxed=is_proven) is False
    )
    named = [_named(problem, stop, lines[stop]) for stop in few]
    crews = least_change(lambda more: bool(fits(crews=case.crews + more)), line_count)
    if problem.crews and fits(fixtures=few, crews=line_count):
        named.append(words.CREW_LIMIT(crews=problem.crews))
    remarks = [Remark(words.RULES_CLASH(rules=named), few[0].place)]
    if crews:
        remarks.append(Remark(words.MORE_CREWS(crews=case.crews + crews)))
    if any(map(_can_give, few)) and (
        slack := least_change(lambda more: bool(fits(slack=more)), _MOST_SLACK)
    ):
        remarks.append(Remark(words.MORE_SLACK(minutes=slack)))
    for pinned in (stop for stop in few if isinstance(stop, Booking)):
        if fits(fixtures=[stop for stop in lines if stop is not pinned]):
            remarks.append(Remark(words.UNPIN(job=_named(problem, pinned, lines[pinned]))))
    return Clash(tuple(remarks), is_proven)


def nothing_found(problem: Problem) -> Remark:
    if cells := list(dict.fromkeys(pin.place for pin in problem.guidance.pins.values())):
        return Remark(words.PINS_NOT_KEPT(cells=cells), cells[0])
    return Remark(rules.STOPS_NOT_KEPT)


def _can_give(stop: Stop) -> bool:
    """Whether raising tpm would move it: not if it is pinned, or under way."""
    return not isinstance(stop, Booking) and stop.latest > 0


def _named(problem: Problem, stop: Stop, line: Line) -> Text:
    job = name_of(problem, stop, line)
    if isinstance(stop, Booking):
        job = words.PINNED_AT(job=job, line=line.name, start=problem.moment(stop.planned))
    return words.AT_CELL(rule=job, cell=stop.place) if stop.place else job


def _fits_most_urgent_first(chains: Sequence[_Chain], crew_count: int) -> bool:
    """Quick, and right whenever it says yes."""
    crews, free_at = [0.0] * crew_count, [chain.free_at for chain in chains]
    turns = sorted(
        (link.latest - link.changeover, number, position)
        for number, chain in enumerate(chains)
        for position, link in enumerate(chain.links)
    )
    done = [0] * len(chains)
    for _, number, _ in turns:
        link, ready = chains[number].links[done[number]], free_at[number]
        if link.changeover:
            ready = max(ready, crews[0]) + link.changeover
            heapq.heapreplace(crews, ready)
        if ready > link.latest + 1e-7:
            return False
        free_at[number] = max(ready, link.earliest) + link.duration
        done[number] += 1
    return True


def _fits(chains: Sequence[_Chain], crew_count: int, run: Run) -> bool | None:
    """Times are rounded in the plan's favour, so a no is a proof."""
    from ortools.sat.python.cp_model import CpModel, LinearExprT

    from xlplanner.solving.cp_sat import solve_model

    def ticks(minutes: float) -> int:
        return math.floor(minutes * _TICKS)

    model, changeovers = CpModel(), []
    for chain in chains:
        free_at: LinearExprT = ticks(chain.free_at)
        for link in chain.links:
            latest, length = math.ceil(link.latest * _TICKS), ticks(link.changeover)
            begins = model.new_int_var(0, latest, "")
            start = model.new_int_var(ticks(link.earliest), latest, "")
            model.add(begins >= free_at)
            model.add(start >= begins + length)
            if length:
                changeovers.append(model.new_fixed_size_interval_var(begins, length, ""))
            free_at = start + ticks(link.duration)
    model.add_cumulative(changeovers, [1] * len(changeovers), crew_count)
    status, _ = solve_model(model, run, words.CHECKING_CREWS)
    return None if status is Status.UNKNOWN else status.has_plan
