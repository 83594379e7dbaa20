"""Solving a workbook with its scenarios, and turning the result into JSON and sheets."""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from xlplanner import __version__
from xlplanner.catalogue import Text
from xlplanner.catalogue import results as words
from xlplanner.engine.loading import Loaded
from xlplanner.engine.scenario_page import comparison_page
from xlplanner.engine.scenarios import Scenario, prepare_scenarios, solve_scenarios
from xlplanner.engine.search import Found, Search
from xlplanner.engine.steering_pages import changes_page, with_pins
from xlplanner.engine.timing import Budget
from xlplanner.errors import Remark
from xlplanner.files.book import Results
from xlplanner.planner import Assessment
from xlplanner.report.model import Report
from xlplanner.report.stamp import SolverRecord
from xlplanner.report.summary import status_text, summary_page
from xlplanner.solving.run import Listener, unwatched


@dataclass(frozen=True)
class Solved:
    found: Found
    scenarios: Sequence[Scenario]
    seconds: float
    when: datetime

    @property
    def loaded(self) -> Loaded:
        return self.found.loaded

    @property
    def assessment(self) -> Assessment | None:
        return self.found.assessment

    @property
    def report(self) -> Report | None:
        return self.found.report

    @property
    def headline(self) -> Text:
        outcome, plan = self.found.outcome, self.assessment
        objective, missed = (plan.objective, bool(plan.missed)) if plan else (None, False)
        return outcome.headline or status_text(outcome.status, objective, outcome.bound, missed)

    @cached_property
    def warnings(self) -> list[str]:
        """The alert, if there is one, comes first."""
        alert = [Remark(self.assessment.alert)] if self.assessment and self.assessment.alert else []
        return [remark.say(self.loaded.language) for remark in (*alert, *self.found.remarks)]

    def to_dict(self) -> dict[str, Any]:
        outcome, plan = self.found.outcome, self.assessment
        return {
            "planner": self.loaded.planner.name,
            "method": self.loaded.settings["method"],
            "status": outcome.status.value,
            "objective": plan.objective if plan else None,
            "bound": outcome.bound,
            "seconds": round(self.seconds, 3),
            "kpis": {**plan.kpis, **outcome.kpis} if plan else {},
            "plan": [dict(row) for row in plan.rows] if plan else [],
            "changes": [change.to_dict() for change in self.found.changes],
            "scenarios": [scenario.to_dict(self.loaded.language) for scenario in self.scenarios],
            "warnings": list(self.warnings),
        }

    def results(self) -> Results:
        loaded, found, plan, report = self.loaded, self.found, self.assessment, self.report
        if plan is None or report is None:
            raise ValueError("there is no plan to save")
        about = {key: loaded.settings[key] for key in ("method", "seed")}
        how = [words.HOW_SOLVED(when=self.when, version=__version__, seconds=self.seconds, **about)]
        how += [*found.notes, *loaded.override_notes]
        warnings = [remark.say(loaded.language) for remark in found.remarks]
        planner, again = loaded.planner, found.replanning
        pages = [
            summary_page(planner.title, report, plan.alert, self.headline, warnings, how),
            *with_pins(report.pages, planner, again.held if again else None),
        ]
        if again and (found.changes or again.held.dropped_rows):
            pages.append(changes_page(found.changes, again.steering, again.held))
        if self.scenarios:
            pages.append(comparison_page(found, self.scenarios))
        record = SolverRecord.of(found.own_objective, plan.shortfall, plan.kpis, report.figures)
        return Results(planner.name, pages, loaded.overrides, loaded.language, record)

    def workbook(self) -> bytes:
        return self.loaded.book.with_results(self.results())


def solve(
    loaded: Loaded,
    cancel: threading.Event | None = None,
    listener: Listener = unwatched,
    model_folder: Path | None = None,
) -> Solved:
    """With scenarios, the workbook's own plan takes at most half of the time limit."""
    listener(words.STARTING, None)
    cancel, budget = cancel or threading.Event(), Budget(loaded, listener)
    search, scenarios = Search(loaded, budget.listen), prepare_scenarios(loaded, budget.listen)
    began, limit, seconds = time.perf_counter(), loaded.settings["time_limit"], budget.for_search
    share = 0.5 if scenarios else 1.0
    found = search.run(share * limit, cancel, listener, model_folder, share * (limit - seconds))
    if scenarios:
        left = max(seconds / 2, began + seconds - time.perf_counter())
        scenarios = solve_scenarios(scenarios, left, cancel, listener)
    return Solved(found, scenarios, time.perf_counter() - began, datetime.now())
