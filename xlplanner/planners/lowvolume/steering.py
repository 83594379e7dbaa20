"""A plan's decisions as the engine steers them, and the pins that cannot hold."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from xlplanner.guidance import Conflict, Decision, Guidance, Pin
from xlplanner.planners.lowvolume.dispatch import by_time, list_schedule
from xlplanner.planners.lowvolume.evaluate import Entry, describe, overloads
from xlplanner.planners.lowvolume.flow import Visit, order_shown_by, pass_through
from xlplanner.planners.lowvolume.line import Line
from xlplanner.planners.lowvolume.plan_table import item_of
from xlplanner.planners.lowvolume.problem import TOLERANCE, Plan, Problem, Step, Unit
from xlplanner.planners.lowvolume.words import inputs as input_words
from xlplanner.planners.lowvolume.words import results as result_words
from xlplanner.planners.lowvolume.words import rules as words
from xlplanner.steering import Freezing, Steering


def decisions(problem: Problem, plan: Plan) -> dict[str, Decision]:
    return {
        problem.item(step): Decision(None, start, start, round(start, 6))
        for step, start in plan.starts.items()
    }


def guide(problem: Problem, guidance: Guidance[Plan]) -> Problem:
    pins = _by_step(problem, guidance.pins)
    return replace(problem, previous=guidance.previous, pins=pins, move_price=guidance.move_price)


def conflicts(problem: Problem, pins: Mapping[str, Pin]) -> list[Conflict]:
    """The user's pins conflict only by proof. A frozen row gives way if it is hard to keep."""
    if not pins:
        return []
    pinned = _Pinned(problem, _by_step(problem, pins))
    orders = [[unit] for unit in problem.units] if problem.chooses_order else [problem.units]
    found = [*pinned.overloads(), *pinned.past_the_window(), *pinned.sharing_a_station()]
    found += [conflict for order in orders for conflict in pinned.too_early(order)]
    return found or list(pinned.frozen_in_the_way())


def _by_step(problem: Problem, pins: Mapping[str, Pin]) -> dict[Step, Pin]:
    named = ((step, pins.get(problem.item(step))) for step in problem.every_step())
    return {step: pin for step, pin in named if pin} if pins else {}


STEERING = Steering(
    item=result_words.UNIT_AND_TASK,
    where=None,
    item_of=item_of,
    decisions=decisions,
    conflicts=conflicts,
    guide=guide,
    move_price_help=input_words.MOVE_PRICE_HELP,
    freezing=Freezing(input_words.FREEZE_HELP),
)


class _Pinned:
    def __init__(self, problem: Problem, pins: Mapping[Step, Pin]) -> None:
        self._problem, self._pins = problem, pins
        self._starts = {step: pin.start or 0 for step, pin in pins.items()}
        self._line = Line(problem, self._starts.values())
        self._ticks = self._line.by_visit(self._starts)
        self._entries = {
            (unit, station): [
                Entry(step, task, station, self._starts[step])
                for task in (problem.tasks[unit.model][station][at] for at in own)
                for step in [Step(unit, task.name)]
            ]
            for (unit, station), own in self._ticks.items()
        }

    def _items(self, *steps: Step | None) -> list[str]:
        return [self._problem.item(step) for step in steps if step]

    def overloads(self) -> Iterator[Conflict]:
        for entries in self._entries.values():
            for busy, text in overloads(self._problem, entries):
                yield Conflict(self._items(*(entry.step for entry in busy)), text)

    def past_the_window(self) -> Iterator[Conflict]:
        window = self._problem.window
        for entry in (entry for entries in self._entries.values() for entry in entries):
            if window is not None and entry.end > window + TOLERANCE:
                about = {"step": describe(self._problem, entry.step), "start": entry.start}
                text = words.PAST_THE_WINDOW(end=entry.end, time=window, **about)
                yield Conflict(self._items(entry.step), text)

    def sharing_a_station(self) -> Iterator[Conflict]:
        spans = [
            (min(own, key=lambda entry: entry.start), max(own, key=lambda entry: entry.end))
            for own in self._entries.values()
        ]
        spans.sort(key=lambda span: (span[0].station, span[0].start, span[1].end))
        for (_, last), (first, _) in pairwise(spans):
            if last.station == first.station and first.start < last.end - TOLERANCE:
                units = [self._problem.name(entry.step.unit) for entry in (last, first)]
                station = self._problem.stations[first.station].name
                text = words.TWO_AT_ONCE(station=station, one=units[0], other=units[1])
                yield Conflict(self._items(first.step, last.step), text)

    def too_early(self, order: Sequence[Unit]) -> Iterator[Conflict]:
        """Pins that come too soon even with operators for everything, with the pin behind that."""
        problem, line = self._problem, self._line
        late: list[tuple[Unit, int, Step, int, Step | None]] = []
        decided_by: dict[tuple[Unit, int], Step | None] = {}

        def finish(unit: Unit, station: int, enters: float) -> float:
            job, pins = line.jobs[unit.model][station], self._ticks.get((unit, station))
            ends: list[tuple[int, Step | None]] = []
            for at, step in enumerate(problem.steps(unit, station) if pins else ()):
                waits = [(int(enters), None), *(ends[other] for other in job.after[at])]
                start, cause = max(waits, key=lambda wait: wait[0])
                if pins and at in pins and pins[at] < start:
                    late.append((unit, station, step, start, cause))
                elif pins and at in pins:
                    start, cause = pins[at], step
                ends.append((start + job.durations[at], cause))
            end, decided_by[unit, station] = max(
                [(int(enters) + job.bound, None), *ends], key=lambda one: one[0]
            )
            return end

        def pin_behind(visit: Visit) -> Step | None:
            earlier = visit.cause.chain() if visit.cause else ()
            return next(filter(None, (decided_by[one.unit, one.station] for one in earlier)), None)

        flow = dict(zip(order, pass_through(problem, order, finish), strict=True))
        for unit, station, step, start, cause in late:
            about = {"step": describe(problem, step), "start": self._starts[step]}
            text = words.PIN_TOO_EARLY(time=line.time(start), **about)
            yield Conflict(self._items(step, cause or pin_behind(flow[unit][station])), text)

    def frozen_in_the_way(self) -> Iterator[Conflict]:
        """Frozen rows that list scheduling cannot keep, as when new work has to go before them."""
        problem, line, order = self._problem, self._line, self._problem.units
        if not any(pin.is_frozen for pin in self._pins.values()):
            return
        pinned = dict.fromkeys(
            step.unit for step in sorted(self._starts, key=self._starts.__getitem__)
        )
        if problem.chooses_order:
            order = order_shown_by(problem, self._starts, list(pinned))
        unkept: list[Step] = []

        def finish(unit: Unit, station: int, enters: float) -> float:
            job, pins = line.jobs[unit.model][station], self._ticks.get((unit, station), {})
            starts = list_schedule(job, by_time(job, pins), int(enters), pins)
            steps = problem.steps(unit, station)
            unkept.extend(steps[at] for at, start in pins.items() if starts[at] != start)
            return max(enters, job.end(starts))

        pass_through(problem, order[: 1 + max(map(order.index, pinned))], finish)
        for step in unkept:
            if self._pins[step].is_frozen:
                yield Conflict(
                    self._items(step), words.NO_ROOM_BEFORE(step=describe(problem, step))
                )
