"""Running one method on one problem, and checking the plan that it gives."""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from xlplanner.catalogue import Text
from xlplanner.catalogue import results as words
from xlplanner.catalogue import steering as steering_words
from xlplanner.engine.loading import Loaded
from xlplanner.engine.replanning import Change, Replanning, replanning
from xlplanner.engine.timing import for_checking
from xlplanner.errors import Remark
from xlplanner.planner import Assessment
from xlplanner.report.model import Report
from xlplanner.solving.outcome import Outcome, Status
from xlplanner.solving.run import Listener, Run

_SAME_SHORTFALL = 1e-3  # a plan read from a sheet has rounded times


@dataclass(frozen=True)
class Found:
    loaded: Loaded
    replanning: Replanning | None
    outcome: Outcome[Any]
    assessment: Assessment | None = None
    remarks: Sequence[Remark] = ()
    notes: Sequence[Text] = ()  # on how the earlier plan bore on this one
    changes: Sequence[Change] = ()

    @property
    def own_objective(self) -> float:
        """Without the price of moves, as the sheets show it."""
        if self.assessment is None:
            return math.nan
        return self.assessment.objective - self.assessment.price_of_moves

    @cached_property
    def report(self) -> Report | None:
        if self.assessment is None:
            return None
        report, add_details = self.assessment.report(), self.loaded.planner.add_details
        if add_details is None or self.outcome.details is None:
            return report
        return add_details(self.loaded.problem, self.outcome, report)


class Search:
    """Making one does all that comes before the search itself, such as compiling."""

    def __init__(self, loaded: Loaded, listener: Listener) -> None:
        self._loaded, self._replanning = loaded, replanning(loaded)
        self._problem = self._replanning.problem if self._replanning else loaded.problem
        self._method = loaded.planner.method(loaded.settings["method"])
        if not loaded.obstacles:
            self._method.warm_up(self._problem, listener)

    def run(
        self,
        limit: float,
        cancel: threading.Event,
        listener: Listener,
        model_folder: Path | None = None,
        overhead: float = 0.0,
    ) -> Found:
        """`overhead` stays apart from the limit, since a method may size its effort by that."""
        loaded = self._loaded
        reserve = overhead + for_checking(loaded, limit - overhead)
        run = Run(limit, loaded.settings["seed"], cancel, listener, model_folder, reserve=reserve)
        outcome = self._solved(run)
        found = Found(loaded, self._replanning, outcome, self._checked(outcome.plan))
        if self._replanning:
            found = self._against_earlier(found, self._replanning)
        remarks = [*found.remarks, *found.outcome.remarks]
        if found.assessment and cancel.is_set() and outcome.status is not Status.OPTIMAL:
            remarks.append(Remark(words.INTERRUPTED))
        # The plan's own come last: there may be one for each order, and a doubt about the inputs
        # may be their cause.
        remarks += [*loaded.warnings, *(found.assessment.warnings if found.assessment else ())]
        return replace(found, remarks=list(dict.fromkeys(remarks)))

    def _solved(self, run: Run) -> Outcome[Any]:
        if obstacles := self._loaded.obstacles:
            return Outcome(Status.INFEASIBLE, remarks=tuple(obstacles))
        return self._method.solve(self._problem, run)

    def _checked(self, plan: Any) -> Assessment | None:
        if plan is None:
            return None
        assessment = self._loaded.planner.assess(self._problem, plan)
        if assessment.broken:
            raise AssertionError(f"a solver's plan is wrong: {assessment.broken[0].say('en')}")
        if self._replanning is None:
            return assessment
        if unkept := self._replanning.unkept_pins(plan):
            raise AssertionError(f"a solver's plan does not keep the pins of {unkept}")
        return self._replanning.priced(plan, assessment)

    def _against_earlier(self, found: Found, again: Replanning) -> Found:
        """The default method never replaces a plan with one that is no better."""
        planner, held, method = self._loaded.planner, again.held, self._loaded.settings["method"]
        outcome, assessment, remarks, notes = found.outcome, found.assessment, [*again.remarks], []
        earlier = again.priced(held.plan, planner.assess(self._problem, held.plan))
        if not earlier.broken and not again.unkept_pins(held.plan):
            before = again.rank(held.plan, earlier)
            now = again.rank(outcome.plan, assessment) if assessment else (math.inf,) * len(before)
            if method != planner.default_method:
                if assessment and _beats(before, now):
                    remarks.append(Remark(steering_words.WORSE_THAN_BEFORE(method=method)))
            elif not _beats(now, before):
                if _beats(before, now):
                    outcome = _outdone(outcome, assessment, earlier)
                outcome, assessment = replace(outcome, plan=held.plan), earlier
                notes.append(steering_words.KEPT)
        if assessment is None:
            return replace(found, remarks=remarks)
        about = {"sheet": steering_words.CHANGES, "pin": steering_words.PIN}
        if changes := again.changes(outcome.plan):
            remarks.insert(0, Remark(steering_words.CHANGED(count=len(changes), **about)))
        if held.dropped_rows:
            remarks.append(
                Remark(steering_words.LEFT_BEHIND(count=len(held.dropped_rows), **about))
            )
        notes += again.notes(assessment)
        return Found(self._loaded, again, outcome, assessment, remarks, notes, changes)


def _outdone(outcome: Outcome[Any], found: Assessment | None, better: Assessment) -> Outcome[Any]:
    """What still holds of a search whose plan, if it gave one, is worse than the earlier one."""
    bound = outcome.bound
    if bound is not None and bound > better.objective:
        bound = better.objective if math.isclose(bound, better.objective) else None
    if found is None:
        return Outcome(Status.FEASIBLE, bound=bound)
    if outcome.status is Status.OPTIMAL and not _beats(better.rank[:2], found.rank[:2]):
        return outcome  # only a tie was broken
    return replace(outcome, status=Status.FEASIBLE, bound=bound, headline=None)


def _beats(one: Sequence[float], other: Sequence[float]) -> bool:
    for at, (ours, theirs) in enumerate(zip(one, other, strict=True)):
        if not math.isclose(ours, theirs, rel_tol=1e-9, abs_tol=1e-6 if at else _SAME_SHORTFALL):
            return ours < theirs
    return False
