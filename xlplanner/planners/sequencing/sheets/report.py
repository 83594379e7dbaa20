"""An evaluated sequence as a report."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlplanner.catalogue import Text, shared
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planners.sequencing.criteria import CRITERIA, SDM, SDQ, SDR
from xlplanner.planners.sequencing.evaluate import Evaluation
from xlplanner.planners.sequencing.problem import Plan, evenly_spaced, in_batches
from xlplanner.planners.sequencing.sheets.flow import flow_page
from xlplanner.planners.sequencing.sheets.strip import Strip
from xlplanner.planners.sequencing.words import results as words
from xlplanner.report import style
from xlplanner.report.model import Column, Entry, Figure, Note, Page, Painted, Report, Table, Tone
from xlplanner.report.summary import gain_text


def report(plan: Evaluation) -> Report:
    problem, strip = plan.problem, Strip(plan)
    batched = Evaluation(problem, Plan.of(in_batches(problem.quantities)))
    pages = [
        Page(PLAN_ROLE, shared.PLAN, words.PLAN_TITLE, [_plan_table(plan, strip)]),
        Page("strip", words.STRIP, words.STRIP_TITLE, [strip.table()]),
        flow_page(plan),
        _criteria_page(plan, batched),
    ]
    figures = list(_figures(plan, batched))
    return Report(figures, _comparison(plan, batched), _notes(plan), strip.chart(), pages)


def _figures(plan: Evaluation, batched: Evaluation) -> Iterator[Figure]:
    def beside(label: Text, value: float, other: float) -> Figure:
        caption = words.BATCHED(value=round(other) if other >= 1000 else other)
        return Figure(label, value, caption, decimals=0 if value >= 1e5 else 2)

    yield Figure(words.UNITS, len(plan.order), words.OF_PRODUCTS(count=len(set(plan.order))))
    for criterion in dict.fromkeys((plan.problem.criterion, SDQ, SDR, SDM)):
        name = words.CRITERIA[criterion.key]
        label = words.UNEVENNESS(criterion=name) if criterion in (SDQ, SDR, SDM) else name
        yield beside(label, plan.cost(criterion), batched.cost(criterion))
    yield beside(words.LARGEST_DEVIATION, plan.largest_deviation, batched.largest_deviation)


def _comparison(plan: Evaluation, batched: Evaluation) -> Text:
    problem = plan.problem
    if problem.levels_components:
        spaced = Evaluation(problem, Plan.of(evenly_spaced(problem.quantities)))
        if spaced.objective:
            return gain_text(words.SPACING_ONLY, spaced.objective, plan.objective)
    name = words.CRITERIA[problem.criterion.key]
    return words.AGAINST_BATCHES(criterion=name, value=plan.objective, batched=batched.objective)


def _notes(plan: Evaluation) -> list[Text]:
    problem, key = plan.problem, plan.problem.criterion.key
    components = words.LEVELS_COMPONENTS(count=len(problem.components), names=problem.components)
    return [
        components if problem.levels_components else words.LEVELS_PRODUCTS,
        words.CRITERION_MEANS(criterion=words.CRITERIA[key], meaning=words.MEANINGS[key]),
    ]


def _plan_table(plan: Evaluation, strip: Strip) -> Table:
    problem, flow, positions = plan.problem, plan.levelled, (plan.positions + 1).tolist()
    names = [product.name for product in problem.products]
    furthest = np.abs(flow.deviations).round(9).argmax(axis=1)
    deviations = flow.deviations[plan.steps - 1, furthest].round(9).tolist()
    columns: dict[Column, Sequence[Entry]] = {
        Column(words.POSITION, editable=True): positions,
        Column(words.PRODUCT, editable=True, choices=_offered(names)): [
            names[product] for product in plan.order
        ],
    }
    if any(product.serials for product in problem.products):
        columns[Column(words.SERIAL)] = [plan.serial(step) for step in range(len(positions))]
    columns[Column(words.COPY)] = [
        Painted(words.NTH_OF(copy=copy, quantity=problem.products[product].quantity), colour)
        for product, copy in zip(plan.order.tolist(), plan.copies.tolist(), strict=True)
        for colour in [strip.colours[product]]
    ]
    if not problem.levels_components:
        ideal = problem.ideal_place(plan.order, plan.copies)
        columns[Column(words.IDEAL_POSITION, decimals=1)] = ideal.tolist()
    columns[Column(words.FURTHEST)] = [
        flow.names[at] if deviation else None
        for at, deviation in zip(furthest, deviations, strict=True)
    ]
    columns[Column(words.ITS_DEVIATION, decimals=2)] = deviations
    rows = list(zip(*columns.values(), strict=True))
    return Table(list(columns), rows, filtered=True, items=list(map(str, positions)))


def _offered(names: list[str]) -> tuple[str, ...]:
    """Excel's drop-down lists are written with commas, in at most 255 characters."""
    fits = len(",".join(names)) <= 255 and not any({",", '"'} & set(name) for name in names)
    return tuple(names) if fits else ()


def _criteria_page(plan: Evaluation, batched: Evaluation) -> Page:
    problem, rows = plan.problem, {}
    for criterion in CRITERIA.values():
        for number, of_components in (
            (criterion.of_products, False),
            (criterion.of_components, True),
        ):
            if number in plan.numbered:
                name = words.CRITERIA[criterion.key]
                is_chosen = (criterion, of_components) == (
                    problem.criterion,
                    problem.levels_components,
                )
                rows[number] = (
                    number,
                    Painted(name, style.ACCENT) if is_chosen else name,
                    words.COMPONENTS if of_components else words.PRODUCTS,
                    words.MEANINGS[criterion.key],
                    plan.numbered[number],
                    batched.numbered[number],
                )
    columns = [Column(words.NUMBER), Column(words.CRITERION), Column(words.MEASURED_ON)]
    columns += [Column(words.MEANING, wraps=True)]
    columns += [Column(words.THIS_SEQUENCE, decimals=2), Column(words.IN_BATCHES, decimals=2)]
    table = Table(columns, [rows[number] for number in plan.numbered])
    note = Note(words.ONLY_ONE_MINIMISED, Tone.QUIET)
    return Page("criteria", words.CRITERIA_PAGE, words.CRITERIA_TITLE, [note, table])
