"""Pins that cannot hold, each with what would mend it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime

from xlplanner.catalogue import Text
from xlplanner.guidance import Conflict, Pin
from xlplanner.planners.moulding.evaluate import EPSILON, name_of
from xlplanner.planners.moulding.pinning.fixtures import Fixtures, Misfit, fixtures_of
from xlplanner.planners.moulding.pinning.items import item_of, pinned_jobs
from xlplanner.planners.moulding.problem import Booking, Job, Line, Lot, Problem, Shop, Stop
from xlplanner.planners.moulding.words import rules
from xlplanner.planners.moulding.words import steering as words


def conflicts(problem: Problem, pins: Mapping[str, Pin]) -> list[Conflict]:
    """Those that show without a search. Whether crews suffice is left to it."""
    pinned = pinned_jobs(problem, pins)
    found = []
    for shop in problem.shops if pinned else ():
        misplaced = [*_misplaced(problem, shop, pinned)]
        found += [Conflict([item_of(job, line)], reason) for job, line, reason in misplaced]
        for job, _, _ in misplaced:
            del pinned[job]
        found += _over_the_cap(shop, pinned)
        own = _own_pins(shop, pinned)
        for line, fixtures in fixtures_of(problem, shop, own).items():
            found += _without_room(problem, line, fixtures)
    return found


def _own_pins(shop: Shop, pins: Mapping[Job, Pin]) -> dict[Job, Pin]:
    jobs: list[Job] = [*shop.lots, *(stop for line in shop.lines for stop in line.stops)]
    return {job: pins[job] for job in jobs if job in pins}


def _misplaced(
    problem: Problem, shop: Shop, pins: Mapping[Job, Pin]
) -> Iterator[tuple[Job, Line | None, Text]]:
    """Pins that are wrong whatever the others are."""
    names, in_service = {x.name for x in shop.lines}, {x.name for x in problem.lines}
    for lot in (lot for lot in shop.lots if lot in pins):
        where, start = pins[lot].where, pins[lot].start
        if where not in in_service:
            yield lot, None, rules.LINE_NOT_AVAILABLE(line=where)
        elif where not in names:
            yield lot, None, rules.WRONG_LINE(line=where, job=name_of(problem, lot, None))
        elif start is not None and start < -EPSILON:
            yield lot, None, words.STARTS_IN_THE_PAST(start=problem.start)
    for line in shop.lines:
        if line.running and line.running in pins and abs(pins[line.running].start or 0) > EPSILON:
            yield line.running, line, rules.RUNNING_MOVED(line=line.name)
        for stop in line.stops:
            start = pins[stop].start if stop in pins else None
            if start is not None and not stop.earliest - EPSILON <= start <= stop.latest + EPSILON:
                earliest, latest = problem.moment(stop.earliest), problem.moment(stop.latest)
                yield stop, line, rules.STOP_MOVED(line=line.name, earliest=earliest, latest=latest)


def _over_the_cap(shop: Shop, pins: Mapping[Job, Pin]) -> list[Conflict]:
    """Names the pins of the lines that are easiest to give up."""
    running = {line.name for line in shop.lines if line.running}
    opened: dict[str | None, list[Lot]] = defaultdict(list)
    for lot in shop.lots:
        if lot in pins and pins[lot].where not in running:
            opened[pins[lot].where].append(lot)
    used = len(running) + len(opened)
    if used <= shop.most_lines:
        return []
    groups = sorted(
        opened.values(), key=lambda lots: (sum(not pins[x].is_frozen for x in lots), len(lots))
    )
    items = [item_of(lot, None) for lots in groups[: used - shop.most_lines] for lot in lots]
    return [Conflict(items, words.PINNED_TO_TOO_MANY(used=used, limit=shop.most_lines))]


def _without_room(problem: Problem, line: Line, fixtures: Fixtures) -> Iterator[Conflict]:
    if fixtures.missed_stop is None:
        yield from (_explained(problem, line, misfit) for misfit in fixtures.misfits)
        return
    # With no pinned stop up to that one, the inputs are impossible by themselves, and say so.
    stop, ready = fixtures.missed_stop
    upto = fixtures.stops[: fixtures.stops.index(stop) + 1]
    if items := [item_of(one.job, line) for one in upto if isinstance(one, Booking)]:
        about = {"job": name_of(problem, stop, line), "ready": _rounded_up(problem, ready)}
        yield Conflict(items, words.NOT_READY_FOR(line=line.name, **about))


def _explained(problem: Problem, line: Line, misfit: Misfit) -> Conflict:
    job, named = name_of(problem, misfit.booking, line), [misfit.booking]
    about = {"job": job, "line": line.name, "ready": _rounded_up(problem, misfit.ready)}
    other: Job | None = misfit.stop or misfit.before or line.running
    if misfit.stop:
        stop = _as_given(misfit.stop)
        reason = words.STOP_IN_THE_WAY(job=job, stop=name_of(problem, stop, line), cell=stop.place)
    elif other:
        reason = words.FOLLOWS_TOO_SOON(other=name_of(problem, other, line), **about)
    else:
        reason = words.NOT_READY_FOR(**about)
    if isinstance(other, Booking):
        named.append(other)
    return Conflict([item_of(booking.job, line) for booking in named], reason)


def _as_given(stop: Stop) -> Stop:
    return stop.job if isinstance(stop, Booking) and isinstance(stop.job, Stop) else stop


def _rounded_up(problem: Problem, minutes: float) -> datetime:
    """Messages hide seconds, and the time that they suggest must be late enough."""
    return problem.moment(-(-(minutes - EPSILON) // 1))
