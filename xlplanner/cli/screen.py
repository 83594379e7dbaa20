"""Results on standard output, for a person or as JSON. Everything else goes to standard error."""

from __future__ import annotations

import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from xlplanner.catalogue import Language, Text, say, shared
from xlplanner.catalogue import commands as words
from xlplanner.catalogue import steering as steering_words
from xlplanner.errors import InputError, Remark

if TYPE_CHECKING:  # the doctor must be able to speak when these cannot be imported
    from xlplanner.engine.checking import Checked
    from xlplanner.engine.solving import Solved
    from xlplanner.report.model import Figure, Report
    from xlplanner.report.stamp import SolverRecord

_MOST_WARNINGS, _MOST_ERRORS = 20, 200


@dataclass
class Screen:
    language: Language
    as_json: bool = False

    def say(self, text: Text | str) -> None:
        _print(say(text, self.language), sys.stdout)

    def aside(self, text: Text | str) -> None:
        _print(say(text, self.language), sys.stderr)

    def errors(self, error: InputError) -> None:
        problems = error.problems
        self.aside(words.CANNOT_GO_ON(count=len(problems)))
        self._list([f"  {problem['message']}" for problem in problems], _MOST_ERRORS)
        if self.as_json:
            self.json({"errors": problems})

    def solved(self, solved: Solved, saved: Path | None, notes: Sequence[Remark]) -> None:
        warnings = [*solved.warnings, *(note.say(self.language) for note in notes)]
        plan = solved.assessment
        if self.as_json:
            self._warn(warnings)
            self.json(solved.to_dict() | {"warnings": warnings, "output": saved and str(saved)})
        elif plan and solved.report:
            if plan.alert:
                self.say(warnings.pop(0))
            self.say(solved.headline)
            self._figures(solved.report)
            self.say(solved.report.comparison)
            self._scenarios(solved)
            self._warn(warnings)
            self.say(words.SAVED(path=saved))
        else:
            self.aside(solved.headline)
            self._list([f"  {warning}" for warning in warnings], _MOST_ERRORS)
            self._scenarios(solved)

    def checked(self, checked: Checked, saved: Path | None, notes: Sequence[Remark]) -> None:
        warnings = [*checked.warnings, *(note.say(self.language) for note in notes)]
        self._warn(warnings)
        if self.as_json:
            self.json(checked.to_dict() | {"warnings": warnings, "output": saved and str(saved)})
            return
        if checked.broken:
            self.say(words.PLAN_BROKEN(count=len(checked.broken)))
            for remark in checked.broken:
                self.say(f"  {remark.say(self.language)}")
        else:
            self.say(words.PLAN_SOUND if checked.assessment else checked.headline)
        if checked.report:
            self._figures(checked.report, checked.solver)
        if saved:
            self.say(words.SAVED(path=saved))

    def _figures(self, report: Report, solver: SolverRecord | None = None) -> None:
        rows: list[list[object]] = [[one.label, _shown(one.value, one)] for one in report.figures]
        if solver:
            for row, figure in zip(rows, report.figures, strict=True):
                row.append(_shown(solver.value_of(figure), figure))
            rows.insert(0, ["", shared.THIS_PLAN, steering_words.SOLVED_PLAN])
        self._table(rows)

    def _scenarios(self, solved: Solved) -> None:
        results = [scenario.to_dict(self.language) for scenario in solved.scenarios]
        if results:
            self.say(steering_words.COMPARISON)
        statuses = steering_words.STATUSES
        self._table(
            [[r["name"], statuses[str(r["status"])], r["objective"] or ""] for r in results]
        )

    def _table(self, rows: Sequence[Sequence[object]]) -> None:
        texts = [[say(cell, self.language) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
        for row in texts:
            self.say("  " + "  ".join(map(str.ljust, row, widths)).rstrip())

    def _warn(self, warnings: Sequence[str]) -> None:
        self._list([words.WARNING(text=text) for text in warnings], _MOST_WARNINGS)

    def _list(self, lines: Sequence[Text | str], most: int) -> None:
        for line in lines[:most]:
            self.aside(line)
        if len(lines) > most:
            self.aside(words.AND_MORE(count=len(lines) - most))

    def json(self, content: dict[str, Any]) -> None:
        _print(json.dumps(content, allow_nan=False), sys.stdout)


def _print(line: str, stream: TextIO) -> None:
    # A pipe on Windows may not know every letter of a user's text.
    encoding = stream.encoding or "utf-8"
    print(line.encode(encoding, "replace").decode(encoding), file=stream, flush=True)


def _shown(value: object, figure: Figure) -> object:
    digits = f"{{n:,.{figure.decimals}f}}"
    return Text(digits, digits)(n=value) if isinstance(value, int | float) else value or ""
