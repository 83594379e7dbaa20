"""The lot study's report."""

from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import groupby

from xlplanner.catalogue import Text, shared
from xlplanner.planners.flowline.evaluate.shop import Schedule
from xlplanner.planners.flowline.problem import HOUR
from xlplanner.planners.flowline.problem.shop import SAME_MARGIN
from xlplanner.planners.flowline.sheets import machines
from xlplanner.planners.flowline.words import shop as words
from xlplanner.report import model, style
from xlplanner.report.model import Column, Entry, Figure, Page, Painted, Table

_CAMPAIGNS_SPELT_OUT = 12
_ROWS_ON_A_PAGE = 28  # a longer table repeats its header


def report(schedule: Schedule, rivals: Mapping[str, Schedule]) -> model.Report:
    notes = [words.HOW_COUNTED, *([words.ENDS_EMPTY] if rivals else [])]
    comparison, pages = _comparison(schedule, rivals), list(_pages(schedule, rivals))
    return model.Report(_figures(schedule), comparison, notes, machines.overview(schedule), pages)


def _pages(schedule: Schedule, rivals: Mapping[str, Schedule]) -> Iterator[Page]:
    yield Page("releases", words.SEQUENCE, words.SEQUENCE_TITLE, [_releases(schedule)])
    yield Page("output", words.OUTPUT, words.OUTPUT_TITLE, [_output(schedule)])
    use: list[model.Block] = [machines.use_table(schedule), machines.use_chart(schedule)]
    yield Page("machines", words.USE, words.USE_TITLE, use)
    yield Page("gantt", shared.GANTT, words.GANTT_TITLE, list(machines.weekly_gantts(schedule)))
    yield Page("closing", words.CLOSING, words.CLOSING_TITLE, [machines.closing_table(schedule)])
    if rivals:
        yield _rivals_page(schedule, rivals)
    if typed := rivals.get("typed"):
        blocks: list[model.Block] = [_output(typed)]
        blocks += filter(None, [machines.overview(typed)])
        blocks += [model.Heading(words.USE), machines.use_table(typed)]
        yield Page("typed", words.RIVALS["typed"], words.TYPED_TITLE, blocks)


def _decimals(schedule: Schedule) -> int:
    return 0 if all(product.margin % 1 == 0 for product in schedule.shop.products) else 2


def _campaigns(schedule: Schedule) -> list[list[int]]:
    entered = range(len(schedule.entries))
    return [list(lots) for _, lots in groupby(entered, schedule.lots.__getitem__)]


def _figures(schedule: Schedule) -> list[Figure]:
    shop, uses = schedule.shop, schedule.uses
    span = words.IN_WEEKS(weeks=shop.weeks, hours=shop.week / HOUR)
    campaigns = words.CAMPAIGNS(count=len(_campaigns(schedule)))
    setups = words.SETUP_COUNT(count=sum(use.setups for use in uses.values()))
    setting_up = sum(use.setting_up for use in uses.values())
    busiest = min(uses, key=lambda machine: uses[machine].idle)
    return [
        Figure(words.MARGIN, schedule.margin, span, decimals=_decimals(schedule)),
        Figure(words.PIECES, schedule.pieces),
        Figure(words.LOTS_IN, len(schedule.entries), campaigns),
        Figure(words.SETUP_HOURS, setting_up / HOUR, setups, decimals=1),
        Figure(words.BUSIEST, 100 * (1 - uses[busiest].idle / shop.horizon), busiest),
    ]


def _comparison(schedule: Schedule, rivals: Mapping[str, Schedule]) -> Text:
    def against(name: Text, margin: float) -> Text:
        if margin >= schedule.margin * (1 - SAME_MARGIN):
            return words.EARNS_THE_SAME(name=name)
        share = max(0.1, 100 * (1 - margin / schedule.margin))
        return words.EARNS_LESS(name=name, margin=margin, share=share)

    if not rivals:
        return words.MEAN_MARGIN(margin=schedule.margin / schedule.shop.weeks)
    said = (against(words.RIVALS[key], rival.margin) for key, rival in rivals.items())
    return reduce(lambda first, second: words.TWO_SENTENCES(first=first, second=second), said)


def _releases(schedule: Schedule) -> Table:
    """Its first two columns can be pasted back as a typed sequence."""
    shop, finishes = schedule.shop, schedule.finishes
    colours = machines.colours(shop)
    rows: list[list[Entry]] = []
    for lots in _campaigns(schedule):
        name, entry = shop.products[schedule.lots[lots[0]]].name, schedule.entries[lots[0]]
        last = finishes.get(lots[-1])
        numbers = words.FROM_TO(first=lots[0] + 1, last=lots[-1] + 1)
        rows.append(
            [
                Painted(name, colours[name]),
                len(lots),
                sum(finishes[lot].pieces_by(shop.horizon) for lot in lots if lot in finishes),
                int(entry // shop.week) + 1,
                entry / HOUR,
                last.end / HOUR if last and last.end <= shop.horizon + 1e-6 else words.UNFINISHED,
                numbers if len(lots) > 1 else str(lots[0] + 1),
            ]
        )
    columns = [Column(words.PRODUCT), Column(words.LOTS, 0), Column(words.PIECES, 0)]
    columns += [Column(words.WEEK, 0), Column(words.FIRST_ENTERS, 1), Column(words.LAST_LEAVES, 1)]
    total: list[Entry] = [
        shared.TOTAL,
        len(schedule.entries),
        schedule.pieces,
        None,
        None,
        None,
        None,
    ]
    return Table(
        [*columns, Column(words.NUMBERS)], rows, total, filtered=len(rows) > _ROWS_ON_A_PAGE
    )


def _output(schedule: Schedule) -> Table:
    rows = [
        (str(week + 1), name, made.pieces, made.margin)
        for week in range(schedule.shop.weeks)
        for name, made in schedule.output_in(week).items()
        if schedule.output[name].pieces
    ]
    columns = [Column(words.WEEK), Column(words.PRODUCT), Column(words.PIECES, 0)]
    columns.append(Column(words.MARGIN, _decimals(schedule)))
    return Table(
        columns, rows, [shared.TOTAL, None, schedule.pieces, schedule.margin], grouped=True
    )


def _rivals_page(schedule: Schedule, rivals: Mapping[str, Schedule]) -> Page:
    named = {words.PROPOSED: schedule} | {words.RIVALS[key]: one for key, one in rivals.items()}
    columns = [Column(words.WHICH), Column(words.PATTERN, wraps=True)]
    columns += [Column(words.PIECES, 0), Column(words.MARGIN, _decimals(schedule))]
    rows = [(name, _spelt(one), one.pieces, one.margin) for name, one in named.items()]
    margins = [(model.Paint("", style.colour_number(0)), [one.margin for one in named.values()])]
    chart = model.StackedBars(words.COMPARISON_TITLE, words.WHICH, words.MARGIN, [*named], margins)
    return Page("rivals", words.COMPARISON, words.COMPARISON_TITLE, [Table(columns, rows), chart])


def _spelt(schedule: Schedule) -> str:
    products, campaigns = schedule.shop.products, _campaigns(schedule)
    parts = [f"{len(lots)} × {products[schedule.lots[lots[0]]].name}" for lots in campaigns]
    return ", ".join(parts[:_CAMPAIGNS_SPELT_OUT]) + "…" * (len(parts) > _CAMPAIGNS_SPELT_OUT)
