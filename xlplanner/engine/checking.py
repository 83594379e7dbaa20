"""Checking the plan that a workbook holds against its inputs as they are now."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlplanner.engine.loading import Loaded
from xlplanner.engine.solving import overrides_note
from xlplanner.errors import Remark
from xlplanner.planner import Assessment
from xlplanner.tables.findings import Findings


@dataclass(frozen=True)
class Checked:
    loaded: Loaded
    assessment: Assessment | None  # None when the workbook has no plan
    broken: Sequence[Remark]
    remarks: Sequence[Remark]

    @property
    def warnings(self) -> list[str]:
        return [remark.say(self.loaded.language) for remark in self.remarks]

    def to_dict(self) -> dict[str, Any]:
        plan = self.assessment
        return {
            "planner": self.loaded.planner.name,
            "ok": not self.broken,
            "objective": plan.objective if plan else None,
            "kpis": dict(plan.kpis) if plan else {},
            "plan": [dict(row) for row in plan.rows] if plan else [],
            "violations": [remark.to_dict(self.loaded.language) for remark in self.broken],
            "warnings": self.warnings,
        }


def check(loaded: Loaded) -> Checked:
    planner, findings = loaded.planner, Findings(loaded.language)
    sheets = {role: sheet for role, (sheet, _) in loaded.book.results(planner.name).items()}
    read = planner.read_plan(loaded.problem, sheets, findings)
    findings.raise_errors()
    remarks = [*loaded.warnings, *findings.warnings]
    if read is None:
        return Checked(loaded, None, [], remarks)
    plan, strays = read
    assessment = planner.assess(loaded.problem, plan)
    if loaded.overrides:
        remarks.insert(0, Remark(overrides_note(loaded)))
    return Checked(loaded, assessment, [*strays, *assessment.broken, *assessment.missed], remarks)
