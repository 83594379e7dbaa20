"""Solving from the plan in the workbook: pins, the frozen start, and what changed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlplanner.catalogue import Text
from xlplanner.catalogue import steering as words
from xlplanner.engine.held_plan import HeldPlan, held_plan
from xlplanner.engine.loading import Loaded
from xlplanner.errors import Remark
from xlplanner.guidance import Decision, Guidance, Pin
from xlplanner.planner import Assessment
from xlplanner.steering import Steering
from xlplanner.tables.findings import Findings
from xlplanner.tables.rows import Row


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
        moved = self._moves(plan)
        cost = self.guidance.move_price * moved
        kpis = {**assessment.kpis, "moved": moved, "move_cost": cost}
        return replace(assessment, objective=assessment.objective + cost, kpis=kpis)

    def price_of_moves(self, plan: Any) -> float:
        return self.guidance.move_price * self._moves(plan)

    def _moves(self, plan: Any) -> int:
        return len(self.guidance.moved(self.steering.decisions(self.problem, plan)))

    def unkept_pins(self, plan: Any) -> list[str]:
        now, pins = self.steering.decisions(self.problem, plan), self.guidance.pins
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
        if cost := assessment.kpis["move_cost"]:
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

    pins = {**held.pins, **_Freezer(held, steering, with_plan, settings, findings).pins()}
    guidance = Guidance(held.plan, held.decisions, pins, settings["move_price"])
    if guidance.binds and settings["method"] != planner.default_method:
        about = {"method": settings["method"], "default": planner.default_method}
        findings.error(words.METHOD_KEEPS_NO_PINS(**about), settings.place("method"))
        findings.raise_errors()
    guided = steering.guide(loaded.problem, guidance)
    return Replanning(held, steering, guidance, guided, findings.warnings)


class _Freezer:
    """Pins what starts soon. Unlike the user's pins, these give way to today's inputs."""

    def __init__(
        self,
        held: HeldPlan,
        steering: Steering[Any, Any],
        problem: Any,
        settings: Row,
        findings: Findings,
    ) -> None:
        self._held, self._steering, self._findings = held, steering, findings
        self._problem, self._settings = problem, settings
        self._place = settings.place("freeze")
        self._thawed: dict[str, Text] = {}

    def pins(self) -> dict[str, Pin]:
        held, freezing = self._held, self._steering.freezing
        if freezing is None or not (until := self._settings["freeze"] * freezing.size):
            return {}
        frozen = {
            item: Pin(decision.where, decision.start, self._place, is_frozen=True)
            for item, decision in held.decisions.items()
            if decision.start is not None and decision.start < until
            if item not in held.pins or held.pins[item].start is None
        }
        asked = Guidance(held.plan, held.decisions, {**held.pins, **frozen})
        delays = freezing.delay(self._problem, asked) if freezing.delay else {}
        for item, start in delays.items():
            frozen[item] = replace(frozen[item], start=start)
            if start >= until:
                self._thaw(frozen, item, words.PUSHED_OUT)
        self._thaw_conflicts(frozen)
        self._tell([item for item in delays if item in frozen])
        return frozen

    def _thaw_conflicts(self, frozen: dict[str, Pin]) -> None:
        """Of each conflict, the frozen item that starts last is let go."""
        while frozen and (
            conflicts := self._steering.conflicts(self._problem, {**self._held.pins, **frozen})
        ):
            count = len(frozen)
            for conflict in conflicts:
                if items := [item for item in conflict.items if item in frozen]:
                    latest = max(items, key=lambda item: frozen[item].start or 0)
                    self._thaw(frozen, latest, conflict.reason)
            if len(frozen) == count:
                raise AssertionError(f"frozen rows conflict, and none is named: {conflicts[0]}")

    def _thaw(self, frozen: dict[str, Pin], item: str, reason: Text) -> None:
        del frozen[item]
        self._thawed[item] = reason

    def _tell(self, delayed: Sequence[str]) -> None:
        """One warning for each kind of reason, in the words of its first case."""
        by_kind: dict[str, list[str]] = {}
        for item, reason in self._thawed.items():
            by_kind.setdefault(reason.en, []).append(item)
        for items in by_kind.values():
            text = words.THAWED(items=self._names(items), reason=self._thawed[items[0]])
            self._findings.warn(text, self._place)
        if delayed:
            self._findings.warn(words.DELAYED(items=self._names(delayed)), self._place)

    def _names(self, items: Sequence[str]) -> list[Text | str]:
        return [self._held.decisions[item].name or item for item in items]
