"""Solving from the plan in the workbook: its pins, the price of moves, and what changed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlplanner.catalogue import Text
from xlplanner.catalogue import steering as words
from xlplanner.engine.freezing import Freezer
from xlplanner.engine.held_plan import HeldPlan, held_plan
from xlplanner.engine.loading import Loaded
from xlplanner.errors import Remark
from xlplanner.guidance import Decision, Guidance
from xlplanner.planner import Assessment
from xlplanner.steering import Steering
from xlplanner.tables.findings import Findings


@dataclass(frozen=True)
class Change:
    item: str
    before: Decision | None
    now: Decision | None
    kind: str  # a key of `KINDS_OF_CHANGE`

    def to_dict(self) -> dict[str, object]:
        before, now = (
            one and {"where": one.where, "start": one.start} for one in (self.before, self.now)
        )
        return {"item": self.item, "change": self.kind, "before": before, "now": now}


@dataclass(frozen=True)
class Replanning:
    held: HeldPlan
    steering: Steering[Any, Any]
    guidance: Guidance[Any]
    problem: Any  # with the guidance in it
    remarks: Sequence[Remark]

    def priced(self, plan: Any, assessment: Assessment) -> Assessment:
        """With what moved in its figures, and the price of that in its objective."""
        moved = len(self.guidance.moved(self.steering.decisions(self.problem, plan)))
        cost = self.guidance.move_price * moved
        kpis = {**assessment.kpis, "moved": moved, "move_cost": cost}
        objective = assessment.objective + cost
        return replace(assessment, objective=objective, kpis=kpis, price_of_moves=cost)

    def unkept_pins(self, plan: Any) -> list[str]:
        pins = self.guidance.pins
        now = self.steering.decisions(self.problem, plan) if pins else {}
        return [item for item, pin in pins.items() if not self.steering.keeps(now.get(item), pin)]

    def rank(self, plan: Any, assessment: Assessment) -> tuple[float, ...]:
        shortfall, *rest = assessment.rank
        return shortfall, self.steering.priority(self.problem, plan), *rest

    def changes(self, plan: Any) -> list[Change]:
        before, now = self.held.decisions, self.steering.decisions(self.problem, plan)
        pairs = ((item, before.get(item), now.get(item)) for item in {**now, **before})
        return [Change(*pair, kind) for pair in pairs if (kind := self._kind(*pair[1:]))]

    def _kind(self, before: Decision | None, now: Decision | None) -> str | None:
        if before is None or now is None:
            return "new" if now else "dropped"
        if self.steering.keeps(now, before):
            return None if before.slot in (None, now.slot) else "moved"
        if before.where not in (None, now.where):
            return "moved"
        return "earlier" if (now.start or 0) < (before.start or 0) else "later"

    def notes(self, assessment: Assessment) -> list[Text]:
        frozen = sum(pin.is_frozen for pin in self.guidance.pins.values())
        counts = {words.PINS_KEPT: len(self.guidance.pins) - frozen, words.FROZEN_KEPT: frozen}
        notes = [text(count=count) for text, count in counts.items() if count]
        if cost := assessment.price_of_moves:
            notes.append(words.MOVES_PRICED(cost=cost, count=assessment.kpis["moved"]))
        return notes


def replanning(loaded: Loaded) -> Replanning | None:
    """None when there is no plan to start from. Pins that cannot hold are bad input."""
    planner, settings, steering = loaded.planner, loaded.settings, loaded.planner.steering
    held = steering and held_plan(loaded)
    if not steering or not held:
        return None
    findings = Findings(loaded.language, [*held.bad_pins], [held.unread] if held.unread else [])
    with_plan = steering.guide(loaded.problem, Guidance(held.plan, held.decisions))
    for conflict in steering.conflicts(with_plan, held.pins):
        places = [held.pins[item].place for item in conflict.items]
        findings.error(words.PINS_CONFLICT(cells=places, reason=conflict.reason), places[0])
    findings.raise_errors()

    pins, until = dict(held.pins), 0.0
    if steering.freezing and (until := settings["freeze"] * steering.freezing.size):
        pins |= Freezer(held, steering, with_plan, settings.place("freeze"), findings).pins(until)
    guidance = Guidance(held.plan, held.decisions, pins, settings["move_price"], until)
    if guidance.binds and settings["method"] != planner.default_method:
        about = {"method": settings["method"], "default": planner.default_method}
        findings.error(words.METHOD_KEEPS_NO_PINS(**about), settings.place("method"))
        findings.raise_errors()
    guided = steering.guide(loaded.problem, guidance)
    return Replanning(held, steering, guidance, guided, findings.warnings)
