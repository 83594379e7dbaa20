"""An evaluated plan as a report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from xlplanner.catalogue import Text
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planners.moulding import plan_table
from xlplanner.planners.moulding.dispatch import naive_plan
from xlplanner.planners.moulding.evaluate import Entry, Evaluation
from xlplanner.planners.moulding.pinning.items import item_of
from xlplanner.planners.moulding.problem import DAY, Line, Lot, Order, Stop, kind_of
from xlplanner.planners.moulding.words import results as words
from xlplanner.report import model
from xlplanner.report.model import Alarming, Bar, Column, Figure, Page, Paint, Painted, Table, Tone
from xlplanner.report.style import colours_for
from xlplanner.report.summary import gain_text

_CHANGEOVER = Paint(words.CHANGEOVER, "#D9B8FF", hatched=True)
_STOP = Paint(words.KINDS["maintenance"], "#7FE3F0", hatched=True)
_QUANTITY = plan_table.PLAN.column("quantity").header
_PLAN_COLUMNS = {
    "line": Column(words.LINE),
    "kind": Column(words.KIND),
    "product": Column(words.PRODUCT),
    "order": Column(words.ORDER),
    "lot": Column(words.LOT),
    "reference": Column(words.REFERENCE),
    "description": Column(words.DESCRIPTION),
    "colour": Column(words.COLOUR),
    "quantity": Column(_QUANTITY),
    "changeover": Column(words.CHANGEOVER_BEFORE),
    "start": Column(words.START),
    "end": Column(words.END),
    "due": Column(words.DUE),
    "margin": Column(words.MARGIN, decimals=1),
    "changeover_start": Column(words.CHANGEOVER_START),
}
_DECISIONS = ("line", "start", "changeover_start")
_NOT_ON_A_LINES_LIST = ("line", "product", "description", "margin")


def report(evaluation: Evaluation, why_late: Mapping[Order, Text]) -> model.Report:
    naive = Evaluation(evaluation.problem, naive_plan(evaluation.problem, evaluation.lines_allowed))
    sheets = _Sheets(evaluation, why_late)
    return model.Report(
        figures=_figures(evaluation, naive),
        comparison=gain_text(words.BASELINE, naive.objective, evaluation.objective),
        method_notes=[_objective_note(evaluation)],
        chart=sheets.gantt(overview=True),
        pages=[
            Page(PLAN_ROLE, words.PLAN, words.PLAN_TITLE, [sheets.plan()]),
            Page("gantt", words.GANTT, words.GANTT_PAGE_TITLE, [sheets.gantt(overview=False)]),
            Page("by_line", words.BY_LINE, words.BY_LINE_TITLE, list(sheets.by_line())),
            Page("deliveries", words.DELIVERIES, words.DELIVERIES_TITLE, [sheets.deliveries()]),
            Page("load", words.LOAD, words.LOAD_TITLE, sheets.load()),
        ],
    )


def _figures(plan: Evaluation, naive: Evaluation) -> list[Figure]:
    problem, late = plan.problem, len(plan.late_orders())

    def beside(label: Text, value: float, naive_value: float) -> Figure:
        return Figure(label, value, words.SIMPLE_PLAN(value=round(naive_value)))

    of_all = words.OUT_OF(count=len(plan.last_lots), value=len(naive.late_orders()))
    in_service = words.IN_SERVICE(count=len(list(problem.lines)))
    days = words.DAYS_FROM_START(days=plan.makespan / DAY)
    return [
        Figure(words.LATE_ORDERS, late, of_all, Tone.BAD if late else Tone.PLAIN),
        beside(words.CHANGEOVER_MINUTES, plan.setup_minutes, naive.setup_minutes),
        beside(words.CHANGEOVERS, plan.changeovers, naive.changeovers),
        Figure(words.LINES_USED, sum(map(plan.lines_used, problem.shops)), in_service),
        Figure(words.PRODUCTION_ENDS, problem.moment(plan.makespan), days),
        beside(words.OBJECTIVE, plan.objective, naive.objective),
    ]


def _objective_note(plan: Evaluation) -> Text:
    shops = [
        words.SHOP_SETTINGS(
            product=words.OF_PRODUCT(product=shop.product) if shop.product else "",
            weight=plan.weight(shop),
            size=shop.lot_size,
        )
        for shop in plan.problem.shops
    ]
    return words.OBJECTIVE_MEANS(completion=plan.completion_sum, shops=shops)


class _Sheets:
    def __init__(self, evaluation: Evaluation, why_late: Mapping[Order, Text]) -> None:
        self._plan, self._problem, self._why_late = evaluation, evaluation.problem, why_late
        names = {entry.job.article.colour for entry in evaluation.entries}
        colours = colours_for(name for name in names if name)
        self._paints = {name: Paint(name, colours[name]) for name in sorted(colours)}
        self._products = {line: shop.product for shop in self._problem.shops for line in shop.lines}
        self._keys = [k for k in _PLAN_COLUMNS if k != "changeover_start" or self._problem.crews]

    def plan(self) -> Table:
        entries = self._plan.entries
        columns = [replace(_PLAN_COLUMNS[key], editable=key in _DECISIONS) for key in self._keys]
        items = [item_of(entry.job, entry.line) for entry in entries]
        rows = self._rows(entries, self._keys)
        return Table(columns, rows, filtered=True, grouped=True, items=items)

    def by_line(self) -> Iterator[model.Block]:
        keys = [key for key in self._keys if key not in _NOT_ON_A_LINES_LIST]
        for number, (line, entries) in enumerate(self._plan.by_line.items()):
            heading = words.LINE_HEADING(
                line=self._name(line),
                jobs=len(entries),
                quantity=sum(self._load(line).values()),
                minutes=sum(entry.changeover for entry in entries),
            )
            yield model.Heading(heading, new_page=number > 0)
            yield Table([_PLAN_COLUMNS[key] for key in keys], self._rows(entries, keys))

    def deliveries(self) -> Table:
        lines: dict[Order, dict[str, None]] = defaultdict(dict)
        for entry in self._plan.entries:
            if isinstance(entry.job, Lot):
                lines[entry.job.order][entry.line.name] = None
        keys = ("order", "reference", "colour", "quantity", "line", "end", "due", "margin")
        rows = []
        for order, entry in sorted(self._plan.last_lots.items(), key=lambda p: p[0].due - p[1].end):
            cells = self._cells(entry) | {
                "quantity": order.quantity,
                "line": ", ".join(lines[order]),
            }
            state = Alarming(words.LATE) if order in self._why_late else words.ON_TIME
            rows.append([*(cells[key] for key in keys), state, self._why_late.get(order)])
        columns = [*map(_PLAN_COLUMNS.__getitem__, keys), Column(words.STATE)]
        return Table([*columns, Column(words.REASON, wraps=True)], rows, filtered=True)

    def load(self) -> list[model.Block]:
        loads = {self._name(line): self._load(line) for line in self._plan.by_line}
        series = [
            (paint, [load[name] for load in loads.values()]) for name, paint in self._paints.items()
        ]
        totals = [sum(load.values()) for load in loads.values()]
        table = Table(
            [Column(words.COLOUR), *(Column(name, 0) for name in loads), Column(words.TOTAL, 0)],
            [[Painted(p.name, p.colour), *(q or None for q in row), sum(row)] for p, row in series],
            total=[words.TOTAL, *totals, sum(totals)],
        )
        unit = words.LOAD_IN_THOUSANDS
        chart = model.StackedBars(words.LOAD_TITLE, words.LINE, unit, list(loads), series)
        return [chart, model.Heading(unit), table] if series else []

    def gantt(self, overview: bool) -> model.Gantt:
        rows = [
            (self._name(line), [bar for entry in entries for bar in self._bars(entry, overview)])
            for line, entries in self._plan.by_line.items()
        ]
        title = words.OVERVIEW_TITLE if overview else words.GANTT_TITLE
        return model.Gantt(title, words.LINE, rows, overview)

    def _bars(self, entry: Entry, overview: bool) -> Iterator[Bar]:
        moment, job = self._problem.moment, entry.job
        # A stop long after the last order would squeeze the rest of the chart into a corner.
        if entry.start > max(1.5 * self._plan.makespan, self._plan.makespan + DAY):
            return
        if entry.changeover:
            yield Bar(moment(entry.changeover_start), moment(entry.changeover_end), _CHANGEOVER)
        colour, order = job.article.colour, job.order.id if isinstance(job, Lot) else None
        paint = self._paints[colour] if colour else _STOP
        label = job.article.reference if overview else order
        yield Bar(moment(entry.start), moment(entry.end), paint, label or "")

    def _rows(self, entries: Sequence[Entry], keys: Sequence[str]) -> list[list[model.Entry]]:
        return [[cells.get(key) for key in keys] for cells in map(self._cells, entries)]

    def _cells(self, entry: Entry) -> dict[str, model.Entry]:
        moment, job = self._problem.moment, entry.job
        cells: dict[str, model.Entry] = dict.fromkeys(_PLAN_COLUMNS)
        cells |= {
            "line": entry.line.name,
            "kind": words.KINDS[kind_of(job)],
            "product": self._products[entry.line],
            "reference": job.article.reference,
            "start": moment(entry.start),
            "end": moment(entry.end),
        }
        if entry.changeover:
            cells |= {
                "changeover": entry.changeover,
                "changeover_start": moment(entry.changeover_start),
            }
        if not isinstance(job, Stop) and (colour := job.article.colour):
            cells |= {
                "colour": Painted(colour, self._paints[colour].colour),
                "quantity": job.quantity,
            }
        if isinstance(job, Lot):
            order = job.order
            cells |= {"order": order.id, "description": order.description}
            cells["lot"] = None if job.is_whole_order else job.number
            if order.has_due_date:
                hours = (order.due - entry.end) / 60
                is_late = hours < 0 and order in self._why_late
                cells |= {"due": moment(order.due), "margin": Alarming(hours) if is_late else hours}
        return cells

    def _load(self, line: Line) -> Mapping[str | None, float]:
        load: dict[str | None, float] = defaultdict(float)
        for entry in self._plan.by_line[line]:
            if not isinstance(entry.job, Stop):
                load[entry.job.article.colour] += entry.job.quantity
        return load

    def _name(self, line: Line) -> str:
        return (
            f"{line.name} ({self._products[line]})" if len(self._problem.shops) > 1 else line.name
        )
