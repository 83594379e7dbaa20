"""Checking the plan that a workbook holds against its inputs as they are now."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any

from xlplanner import __version__
from xlplanner.catalogue import Text
from xlplanner.catalogue import commands as command_words
from xlplanner.catalogue import steering as words
from xlplanner.engine.held_plan import HeldPlan, held_plan
from xlplanner.engine.loading import Loaded
from xlplanner.engine.scenarios import typed_scenarios
from xlplanner.engine.steering_pages import with_pins
from xlplanner.errors import Remark
from xlplanner.files.book import Results
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planner import Assessment
from xlplanner.report.model import Figure, Report
from xlplanner.report.stamp import SolverRecord
from xlplanner.report.summary import gain_text, summary_page

_ROUNDING = 0.05  # what a sheet that hides seconds may add to a shortfall


@dataclass(frozen=True)
class Checked:
    loaded: Loaded
    held: HeldPlan | None
    assessment: Assessment | None  # None when the workbook has no plan
    broken: Sequence[Remark]
    remarks: Sequence[Remark]

    @property
    def solver(self) -> SolverRecord | None:
        stamp = self.loaded.book.last_stamp(self.loaded.planner.name)
        return stamp.solver if stamp else None

    @property
    def warnings(self) -> list[str]:
        return [remark.say(self.loaded.language) for remark in self.remarks]

    @cached_property
    def report(self) -> Report | None:
        return self.assessment.report() if self.assessment else None

    @property
    def headline(self) -> Text:
        if self.held is None:
            has_plans = self.loaded.planner.plan_table is not None
            return command_words.INPUTS_SOUND if has_plans else command_words.ONLY_INPUTS_CHECKED
        text = words.CHECKED_BROKEN if self.broken else words.CHECKED_SOUND
        return text(sheet=self.held.sheet.name, count=len(self.broken))

    def to_dict(self) -> dict[str, Any]:
        plan, solver = self.assessment, self.solver
        return {
            "planner": self.loaded.planner.name,
            "ok": not self.broken,
            "objective": plan.objective if plan else None,
            "kpis": dict(plan.kpis) if plan else {},
            "plan": [dict(row) for row in plan.rows] if plan else [],
            "solver": solver and {"objective": solver.objective, "kpis": dict(solver.kpis)},
            "violations": [remark.to_dict(self.loaded.language) for remark in self.broken],
            "warnings": self.warnings,
        }

    def results(self) -> Results:
        """A plan that breaks rules keeps its sheet as typed: the messages name those cells."""
        loaded, plan, report, solver = self.loaded, self.assessment, self.report, self.solver
        if plan is None or report is None:
            raise ValueError("there is no plan to draw")
        if solver:
            comparison = gain_text(words.SOLVERS_PLAN, solver.objective, plan.objective)
            figures = [_beside(figure, solver) for figure in report.figures]
            report = replace(report, figures=figures, comparison=comparison)
        if plan.broken:
            report = replace(report, comparison=words.NOT_COMPARABLE)
        said = [remark.say(loaded.language) for remark in (*self.broken, *self.remarks)]
        how = [words.CHECKED_ON(when=datetime.now(), version=__version__)]
        alert, status = (self.headline, None) if self.broken else (plan.alert, self.headline)
        summary = summary_page(loaded.planner.title, report, alert, status, said, how)
        earlier = loaded.book.results(loaded.planner.name)
        pages = [
            page
            for page in with_pins(report.pages, loaded.planner, self.held)
            if page.role != PLAN_ROLE or (PLAN_ROLE in earlier and not self.broken)
        ]
        kept = frozenset({PLAN_ROLE, "changes", "scenarios"})
        if loaded.planner.add_details:  # a method's own pages come only from a solve
            kept = kept.union(earlier)
        return Results(
            loaded.planner.name, [summary, *pages], loaded.overrides, loaded.language, solver, kept
        )

    def workbook(self) -> bytes:
        return self.loaded.book.with_results(self.results())


def check(loaded: Loaded) -> Checked:
    """A missed target is a broken rule unless the solver could do no better either."""
    typed_scenarios(loaded)
    held = held_plan(loaded)
    if held is None:
        return Checked(loaded, None, None, [], loaded.warnings)
    plan = loaded.planner.assess(loaded.problem, held.plan)
    remarks = [*map(Remark, loaded.override_notes), *loaded.warnings, *held.warnings]
    checked = Checked(loaded, held, plan, [*held.strays, *plan.broken, *held.bad_pins], remarks)
    allowed = checked.solver.shortfall if checked.solver else 0
    if allowed and plan.shortfall <= allowed + _ROUNDING * len(plan.missed):
        return replace(checked, remarks=[*plan.missed, *remarks])
    return replace(checked, broken=[*checked.broken, *plan.missed])


def _beside(figure: Figure, solver: SolverRecord) -> Figure:
    value = solver.value_of(figure)
    return figure if value is None else replace(figure, caption=words.SOLVERS(value=value))
