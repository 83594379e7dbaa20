"""Real runs from the relaxation: whole cuts, no run too short, and no order over its tolerance."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from xlplanner.planners.corrugator.cutting import Need, pieces_of, run_alone
from xlplanner.planners.corrugator.plan import Job
from xlplanner.planners.corrugator.problem import EPSILON, Order, Problem, Trim
from xlplanner.planners.corrugator.search.trim.patterns import Patterns
from xlplanner.planners.corrugator.search.trim.relaxation import cost_per_metre, relax
from xlplanner.solving.run import Run

_ROUNDS = 6


class Ledger:
    """Runs so far. It takes none that would leave an order impossible to complete."""

    def __init__(self, problem: Problem, trim: Trim, needs: Iterable[Need]) -> None:
        self._problem, self._trim = problem, trim
        self._left = {need.order: need for need in needs}
        self.runs: list[Job] = []

    @property
    def needs(self) -> list[Need]:
        return list(self._left.values())

    @property
    def is_complete(self) -> bool:
        return all(need.least <= 0 for need in self._left.values())

    def add(self, run: Job, instead_of: Job | None = None) -> bool:
        left = self._left_after(run, instead_of)
        if left is None:
            return False
        self._left |= left
        if instead_of:
            self.runs.remove(instead_of)
        self.runs.append(run)
        return True

    def top_up(self, only_if_cheap: bool) -> None:
        """Complete each order by making one of its runs longer, or by a run of its own."""
        for order in self._left:
            if (need := self._left[order]).least <= 0:
                continue
            extra, longer, run = self._cheapest_lengthening(need)
            alone = None if only_if_cheap else run_alone(self._problem, self._trim, need)
            otherwise = alone.area if alone else need.least * order.blank_area
            if longer and extra <= otherwise + self._trim.run_cost:
                self.add(longer, instead_of=run)
            elif alone:
                self.add(alone)

    def shorten(self) -> None:
        """Cut each new run back to what its orders need, and drop any that none does."""
        for run in [run for run in self.runs if not run.name]:
            shorter = replace(run, metres=self._trim.shortest_run)
            for order, pieces in run.pieces.items():
                shorter = _at_least(shorter, order, pieces + self._left[order].least)
            if all(pieces + self._left[order].least <= 0 for order, pieces in run.pieces.items()):
                shorter = replace(run, metres=0.0)
            self.add(shorter, run)
        self.runs = [
            run if run.name else _without_idle_lanes(run) for run in self.runs if run.metres
        ]

    def _cheapest_lengthening(self, need: Need) -> tuple[float, Job | None, Job | None]:
        """The extra paper, a new run made long enough to meet the need, and that run as it is."""
        options = []
        for run in self.runs:
            if need.order in run.pieces and not run.name:
                longer = _at_least(run, need.order, run.pieces[need.order] + need.least)
                if self._left_after(longer, run) is not None:
                    options.append((longer.area - run.area, longer, run))
        return min(options, key=lambda option: option[0], default=(math.inf, None, None))

    def _left_after(self, run: Job, instead_of: Job | None) -> dict[Order, Need] | None:
        left = {}
        for order, pieces in run.pieces.items():
            replaced = instead_of.pieces[order] if instead_of else 0
            left[order] = self._left[order].after(pieces - replaced)
        return left if all(need.can_be_met(self._trim) for need in left.values()) else None


def completed(ledger: Ledger, patterns: Patterns | None, run: Run) -> list[Job]:
    """Take the relaxation's longer runs, and relax again for what is left."""
    for _ in range(_ROUNDS):
        if not patterns or ledger.is_complete or run.is_over:
            break
        patterns = patterns.usable_for(ledger.needs)
        metres = relax(patterns, cost_per_metre(patterns)).metres
        used = np.argsort(-metres, kind="stable")[: np.count_nonzero(metres > EPSILON)]
        is_kept = np.ones(len(patterns), bool)
        for at in used.tolist():
            is_worth_a_run = metres[at] >= patterns.trim.shortest_run / 2
            if is_worth_a_run:
                ledger.add(_rounded_up(patterns.run(at, metres[at]), patterns.trim))
            is_kept[at] = False
        patterns = patterns.only(is_kept | patterns.is_alone)
        ledger.top_up(only_if_cheap=True)
    ledger.top_up(only_if_cheap=False)
    ledger.shorten()
    return ledger.runs


def checked(
    problem: Problem, trim: Trim, needs: Sequence[Need], runs: Sequence[Job]
) -> list[Job] | None:
    """A solver's runs at their shortest, or None if its rounding has broken a tolerance."""
    made = pieces_of(runs)
    if not all(need.least <= made[need.order] <= need.most for need in needs):
        return None
    ledger = Ledger(problem, trim, (need.after(made[need.order]) for need in needs))
    ledger.runs = list(runs)
    ledger.shorten()
    return ledger.runs


def _without_idle_lanes(run: Job) -> Job:
    return replace(run, lanes=tuple(lane for lane in run.lanes if run.pieces[lane.order]))


def _rounded_up(run: Job, trim: Trim) -> Job:
    """So that no lane makes fewer than the relaxation counted on."""
    lengths = (
        order.metres_for(math.ceil(run.metres / order.metres_for(1) - EPSILON))
        for order, _ in run.lanes
    )
    return replace(run, metres=max(trim.shortest_run, *lengths))


def _at_least(run: Job, order: Order, pieces: int) -> Job:
    cuts = math.ceil(pieces / dict(run.lanes)[order])
    return replace(run, metres=max(run.metres, order.metres_for(cuts)))
