"""The table on the plan sheet: its declaration, and a plan read back from it."""

from collections.abc import Mapping
from datetime import datetime, timedelta

from xlplanner.errors import Remark
from xlplanner.planners.moulding.plan import LineClock, Plan, Slot
from xlplanner.planners.moulding.problem import Job, Line, Lot, Problem, Running, Stop
from xlplanner.planners.moulding.tables import LINE_ID, ORDER_ID
from xlplanner.planners.moulding.words import results as names
from xlplanner.planners.moulding.words import rules as words
from xlplanner.tables import units
from xlplanner.tables.findings import Findings
from xlplanner.tables.grid import Sheet
from xlplanner.tables.reader import locate, read_inputs
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import Choice, Date, Field, Need, Number, Schema, Table

ROLE = "plan"
PLAN = Table(
    "plan",
    names.PLAN_TITLE,
    names.PLAN,
    (
        Field("line", names.LINE, LINE_ID, need=Need.VALUE),
        Field("kind", names.KIND, Choice(names.KINDS), default="order"),
        Field("order", names.ORDER, ORDER_ID, need=Need.HEADER),
        Field("lot", names.LOT, Number(positive=True, whole=True), default=1),
        Field("quantity", names.QUANTITY, Number(units.THOUSANDS)),
        Field("start", names.START, Date(), need=Need.HEADER),
        Field("end", names.END, Date()),
        Field("changeover_start", names.CHANGEOVER_START, Date()),
    ),
)

_AS_SHOWN = 1.0  # minutes: a time that is typed as the sheet shows it has lost its seconds


def kind_of(job: Job) -> str:
    return (
        "order"
        if isinstance(job, Lot)
        else "running"
        if isinstance(job, Running)
        else "maintenance"
    )


def read_plan(
    problem: Problem, sheets: Mapping[str, Sheet], findings: Findings
) -> tuple[Plan, list[Remark]] | None:
    """Rows go by their start. One with no start follows the row above it on its line."""
    if ROLE not in sheets:
        return None
    schema = Schema((PLAN,))
    inputs = read_inputs(locate([sheets[ROLE]], schema), schema, language=findings.language)
    inputs.findings.raise_errors()
    findings.warnings += inputs.findings.warnings

    reader = _PlanReader(problem)
    return reader.plan(inputs[PLAN]), reader.faults


class _PlanReader:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._lines = {LINE_ID.key(line.name): line for line in problem.lines}
        self._lots = {
            (ORDER_ID.key(lot.order.id), lot.number): lot
            for shop in problem.shops
            for lot in shop.lots
        }
        self.faults: list[Remark] = []

    def plan(self, rows: list[Row]) -> Plan:
        by_line: dict[Line, list[tuple[float, Row]]] = {}
        for row in rows:
            if line := self._lines.get(LINE_ID.key(row["line"])):
                timed = by_line.setdefault(line, [])
                above = timed[-1][0] if timed else 0.0
                timed.append((self._minutes(row["start"]) if row["start"] else above, row))
            else:
                self.faults.append(
                    Remark(words.LINE_NOT_AVAILABLE(line=row["line"]), row.place("line"))
                )
        return tuple(
            slot
            for line, timed in by_line.items()
            for slot in self._slots(
                line, [row for _, row in sorted(timed, key=lambda pair: pair[0])]
            )
        )

    def _slots(self, line: Line, rows: list[Row]) -> list[Slot]:
        slots, stops = [], list(line.stops)
        clock = LineClock(line, self._problem.changeovers)
        for row in rows:
            job = self._job(row, line, stops)
            if job is None:
                self.faults.append(Remark(words.NOT_IN_THE_INPUTS, row.place("order")))
                continue
            start = 0.0 if isinstance(job, Running) else clock.add(job)
            if row["start"] and not start - _AS_SHOWN < self._minutes(row["start"]) <= start:
                start = self._minutes(row["start"])
            clock.time = start + line.minutes(job)
            begins = self._minutes(row["changeover_start"]) if row["changeover_start"] else None
            slots.append(Slot(job, line, start, begins, row.place("start")))
            self._compare(row, job, line, clock.time)
        return slots

    def _job(self, row: Row, line: Line, stops: list[Stop]) -> Job | None:
        if row["kind"] == "running":
            return line.running
        if row["kind"] == "order":
            return self._lots.get((ORDER_ID.key(row["order"] or ""), row["lot"]))
        return stops.pop(0) if stops else None

    def _compare(self, row: Row, job: Job, line: Line, end: float) -> None:
        """What the sheet prints must be what the plan does."""
        quantity = row["quantity"]
        if (
            quantity is not None
            and not isinstance(job, Stop)
            and abs(quantity - job.quantity) > 1e-3
        ):
            text = words.WRONG_QUANTITY(found=quantity, expected=job.quantity)
            self.faults.append(Remark(text, row.place("quantity")))
        if row["end"] and abs(self._minutes(row["end"]) - end) > 2 * _AS_SHOWN:
            text = words.WRONG_END(
                line=line.name, found=row["end"], expected=self._problem.moment(end)
            )
            self.faults.append(Remark(text, row.place("end")))

    def _minutes(self, moment: datetime) -> float:
        return (moment - self._problem.start) / timedelta(minutes=1)
