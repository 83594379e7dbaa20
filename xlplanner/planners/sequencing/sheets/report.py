"""The summary's figures and notes, the page of criteria, and the order of all pages."""

from collections.abc import Iterator

from xlplanner.catalogue import Text
from xlplanner.planners.sequencing.criteria import NUMBERED, USUAL
from xlplanner.planners.sequencing.evaluate import Evaluation
from xlplanner.planners.sequencing.problem import Plan, Problem, evenly_spaced, in_batches
from xlplanner.planners.sequencing.sheets import looks
from xlplanner.planners.sequencing.sheets.flow import flow_page
from xlplanner.planners.sequencing.sheets.plan import plan_page
from xlplanner.planners.sequencing.sheets.strip import Strip
from xlplanner.planners.sequencing.words import results as words
from xlplanner.report import style
from xlplanner.report.model import Column, Entry, Figure, Note, Page, Painted, Report, Table, Tone
from xlplanner.report.summary import gain_text

_NEEDS_NO_DECIMALS = 1000
_CELLS_FOR_A_UNIT = 10  # eight on the plan and in the strip, and its row's own work
_CELLS_FOR_A_SERIAL = 3  # no two are alike, so each is measured and stored
_FIGURES_FOR_A_CELL = 100  # deviations that are measured in the time that one cell takes to write


def report(plan: Evaluation) -> Report:
    problem, strip = plan.problem, Strip(plan)
    batched = Evaluation(problem, Plan.of(in_batches(problem.quantities)))
    return Report(
        figures=list(_figures(plan, batched)),
        comparison=_comparison(plan, batched),
        method_notes=_notes(problem),
        chart=strip.chart(),
        pages=[plan_page(plan), strip.page(), flow_page(plan), _criteria_page(plan, batched)],
    )


def report_size(problem: Problem) -> int:
    figures = problem.units * (len(problem.products) + len(problem.components))
    serials = sum(len(product.serials) for product in problem.products)
    cells = problem.units * _CELLS_FOR_A_UNIT + serials * _CELLS_FOR_A_SERIAL
    return cells + figures // _FIGURES_FOR_A_CELL


def _figures(plan: Evaluation, batched: Evaluation) -> Iterator[Figure]:
    def beside(label: Text, value: float, other: float) -> Figure:
        caption = words.BATCHED(value=_rough(other))
        return Figure(label, value, caption, decimals=looks.decimals_for(value))

    products = len(set(plan.order.tolist()))
    yield Figure(words.UNITS, len(plan.order), words.OF_PRODUCTS(count=products))
    for criterion in plan.problem.shown_criteria:
        name = words.CRITERIA[criterion.key]
        label = words.UNEVENNESS(criterion=name) if criterion in USUAL else name
        yield beside(label, plan.cost(criterion), batched.cost(criterion))
    yield beside(words.LARGEST_DEVIATION, plan.largest_deviation, batched.largest_deviation)


def _comparison(plan: Evaluation, batched: Evaluation) -> Text:
    problem = plan.problem
    if problem.units == problem.quantities.max():
        return words.ONLY_ONE_PRODUCT
    if not batched.objective:
        return words.ANY_ORDER
    if problem.levels_components:
        spaced = Evaluation(problem, Plan.of(evenly_spaced(problem.quantities)))
        if spaced.objective:
            return gain_text(words.SPACING_ONLY, spaced.objective, plan.objective)
    name = words.CRITERIA[problem.criterion.key]
    return words.AGAINST_BATCHES(
        criterion=name, value=_rough(plan.objective), batched=_rough(batched.objective)
    )


def _rough(figure: float) -> float:
    return round(figure) if figure >= _NEEDS_NO_DECIMALS else figure


def _notes(problem: Problem) -> list[Text]:
    components = words.LEVELS_COMPONENTS(count=len(problem.components), names=problem.components)
    chosen, *others = (
        words.CRITERION_MEANS(criterion=words.CRITERIA[one.key], meaning=words.MEANINGS[one.key])
        for one in problem.shown_criteria
    )
    return [
        components if problem.levels_components else words.LEVELS_PRODUCTS,
        words.OBJECTIVE_IS(chosen=chosen, others=others),
    ]


def _criteria_page(plan: Evaluation, batched: Evaluation) -> Page:
    chosen = plan.problem.criterion, plan.problem.levels_components
    rows: list[list[Entry]] = []
    for number, value in plan.numbered.items():
        criterion, of_components = NUMBERED[number]
        name = words.CRITERIA[criterion.key]
        rows.append(
            [
                number,
                Painted(name, style.ACCENT) if NUMBERED[number] == chosen else name,
                words.COMPONENTS if of_components else words.PRODUCTS,
                words.MEANINGS[criterion.key],
                value,
                batched.numbered[number],
            ]
        )
    decimals = max(2, looks.decimals_for(plan.objective))
    columns = [Column(words.NUMBER), Column(words.CRITERION), Column(words.MEASURED_ON)]
    columns += [Column(words.MEANING, wraps=True)]
    columns += [Column(words.THIS_SEQUENCE, decimals), Column(words.IN_BATCHES, decimals)]
    note = Note(words.ONLY_ONE_MINIMISED, Tone.QUIET)
    return Page("criteria", words.CRITERIA_PAGE, words.CRITERIA_TITLE, [note, Table(columns, rows)])
