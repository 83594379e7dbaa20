"""The lot study's report."""

import math
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import groupby

from xlplanner.catalogue import Text, shared
from xlplanner.planners.flowline.evaluate.shop import Schedule
from xlplanner.planners.flowline.problem import HOUR
from xlplanner.planners.flowline.problem.shop import SAME_MARGIN, TICKS
from xlplanner.planners.flowline.sheets import gantts, machines
from xlplanner.planners.flowline.sheets.digits import from_to
from xlplanner.planners.flowline.words import shop as words
from xlplanner.planners.flowline.words import studies as study_words
from xlplanner.report import model
from xlplanner.report.colours import colour_number
from xlplanner.report.model import Column, Entry, Figure, Note, Page, Painted, Table, Tone

_CAMPAIGNS_SPELT_OUT = 12


def report(schedule: Schedule, rivals: Mapping[str, Schedule]) -> model.Report:
    notes = [words.HOW_COUNTED]
    if all(math.isinf(product.demand) for product in schedule.shop.products):
        notes.append(words.ALL_SELLS)
    notes += [words.ENDS_EMPTY] if rivals else _left_out(schedule)
    comparison, pages = _comparison(schedule, rivals), list(_pages(schedule, rivals))
    return model.Report(_figures(schedule), comparison, notes, gantts.overview(schedule), pages)


def _left_out(typed: Schedule) -> list[Text]:
    entered = len(typed.entries)
    return [words.ONLY_SOME_ENTER(count=entered)] if entered < len(typed.shop.typed) else []


def _pages(schedule: Schedule, rivals: Mapping[str, Schedule]) -> Iterator[Page]:
    releases: list[model.Block] = [Note(words.SEQUENCE_NOTE, Tone.QUIET), _releases(schedule)]
    yield Page("releases", words.SEQUENCE, words.SEQUENCE_TITLE, releases)
    yield Page(
        "output", words.OUTPUT, words.OUTPUT_TITLE, [_margin_chart(schedule), _output(schedule)]
    )
    use: list[model.Block] = [machines.use_table(schedule), machines.use_chart(schedule)]
    yield Page("machines", words.USE, words.USE_TITLE, use)
    yield Page("gantt", shared.GANTT, words.GANTT_TITLE, list(gantts.week_by_week(schedule)))
    yield Page("closing", words.CLOSING, words.CLOSING_TITLE, [*machines.closing_blocks(schedule)])
    if rivals:
        yield _rivals_page(schedule, rivals)
    if typed := rivals.get("typed"):
        blocks: list[model.Block] = [Note(text, Tone.QUIET) for text in _left_out(typed)]
        blocks += [_output(typed), *filter(None, [gantts.overview(typed)])]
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
        Figure(
            words.BUSIEST,
            100 * (1 - uses[busiest].idle / shop.horizon),
            words.WITH_SETUPS(machine=busiest),
        ),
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
    colours = gantts.colours(schedule)
    rows: list[list[Entry]] = []
    for lots in _campaigns(schedule):
        name, entry = shop.products[schedule.lots[lots[0]]].name, schedule.entries[lots[0]]
        last = finishes.get(lots[-1])
        left = last.end / HOUR if last and last.end <= shop.horizon + 1 / TICKS else None
        rows.append(
            [
                Painted(name, colours[name]),
                len(lots),
                sum(finishes[lot].pieces_by(shop.horizon) for lot in lots if lot in finishes),
                int(entry // shop.week) + 1,
                entry / HOUR,
                words.UNFINISHED if left is None else left,
                from_to(lots[0] + 1, lots[-1] + 1),
            ]
        )
    columns = [Column(study_words.PRODUCT), Column(words.LOTS, 0), Column(words.PIECES, 0)]
    columns += [Column(words.WEEK, 0), Column(words.FIRST_ENTERS, 1), Column(words.LAST_LEAVES, 1)]
    columns.append(Column(words.NUMBERS))
    total: list[Entry] = [shared.TOTAL, len(schedule.entries), schedule.pieces]
    return Table(columns, rows, total + [None] * (len(columns) - len(total)))


def _output(schedule: Schedule) -> Table:
    rows = [
        (str(week), name, made.pieces, made.margin)
        for week, output in enumerate(schedule.weekly_output, 1)
        for name, made in output.items()
        if made.pieces
    ]
    columns = [Column(words.WEEK), Column(study_words.PRODUCT), Column(words.PIECES, 0)]
    columns.append(Column(words.MARGIN, _decimals(schedule)))
    return Table(
        columns, rows, [shared.TOTAL, None, schedule.pieces, schedule.margin], grouped=True
    )


def _margin_chart(schedule: Schedule) -> model.Columns:
    """By week or, in a study of one, by product."""
    title, axis = words.MARGIN_BY_PRODUCT, study_words.PRODUCT
    margins = {name: made.margin for name, made in schedule.output.items()}
    if schedule.shop.weeks > 1:
        title, axis = words.MARGIN_BY_WEEK, words.WEEK
        margins = {
            str(week): sum(made.margin for made in output.values())
            for week, output in enumerate(schedule.weekly_output, 1)
        }
    series = model.Series(model.Paint("", colour_number(0)), [*margins.values()])
    return model.Columns(title, axis, words.MARGIN_AXIS, [*margins], [series])


def _rivals_page(schedule: Schedule, rivals: Mapping[str, Schedule]) -> Page:
    named = {words.PROPOSED: schedule} | {words.RIVALS[key]: one for key, one in rivals.items()}
    columns = [Column(words.WHICH), Column(words.PATTERN, wraps=True)]
    columns += [Column(words.PIECES, 0), Column(words.MARGIN, _decimals(schedule))]
    rows = [(name, _spelt(one), one.pieces, one.margin) for name, one in named.items()]
    margins = [(model.Paint("", colour_number(0)), [one.margin for one in named.values()])]
    chart = model.StackedBars(
        words.COMPARISON_TITLE, words.WHICH, words.MARGIN_AXIS, [*named], margins
    )
    blocks: list[model.Block] = [Note(words.RIVALS_NOTE, Tone.QUIET), Table(columns, rows), chart]
    return Page("rivals", words.COMPARISON, words.COMPARISON_TITLE, blocks)


def _spelt(schedule: Schedule) -> str:
    products, campaigns = schedule.shop.products, _campaigns(schedule)
    parts = [f"{len(lots)}\xa0×\xa0{products[schedule.lots[lots[0]]].name}" for lots in campaigns]
    return ", ".join(parts[:_CAMPAIGNS_SPELT_OUT]) + "…" * (len(parts) > _CAMPAIGNS_SPELT_OUT)
