"""The page that sets the sequence beside those of the classic methods."""

from dataclasses import replace
from typing import cast

from xlplanner.catalogue import Text
from xlplanner.planners.sequencing.criteria import SDM, SDQ, SDR
from xlplanner.planners.sequencing.evaluate import Evaluation
from xlplanner.planners.sequencing.problem import Plan, Problem, Rivals
from xlplanner.planners.sequencing.words import results as words
from xlplanner.report import model, style
from xlplanner.report.model import Column, Note, Tone
from xlplanner.solving.outcome import Outcome

_LONGEST_START = 42  # characters


def with_methods_page(
    problem: Problem, outcome: Outcome[Plan], report: model.Report
) -> model.Report:
    rivals = cast(Rivals, outcome.details)
    if not rivals.plans or outcome.plan is None:
        return report
    criteria = list(dict.fromkeys((problem.criterion, SDQ, SDR, SDM)))
    names = [words.CRITERIA[criterion.key] for criterion in criteria]

    def measured(name: Text, plan: Plan) -> tuple[Text, list[float], str]:
        evaluation = Evaluation(problem, plan)
        return name, [evaluation.cost(criterion) for criterion in criteria], _start(problem, plan)

    others = (measured(words.METHOD_NAMES[method], plan) for method, plan in rivals.plans.items())
    lines = [measured(words.THIS_SEQUENCE, outcome.plan), *sorted(others, key=lambda one: one[1])]
    ours = lines[0][1][0]
    columns = [Column(words.METHOD), *(Column(name, decimals=2) for name in names)]
    columns += [Column(words.OVER_THIS(criterion=names[0]), decimals=1), Column(words.BEGINS)]
    rows = [
        [name, *costs, 100 * (costs[0] / ours - 1) if ours else None, start]
        for name, costs, start in lines
    ]
    blocks: list[model.Block] = [model.Table(columns, rows)]
    if outcome.bound is not None:
        blocks.append(Note(words.BOUND_IS(bound=int(outcome.bound * 100 + 1e-6) / 100), Tone.QUIET))
    if rivals.had_it_easier:
        blocks.append(Note(words.RIVALS_ARE_FREE, Tone.QUIET))
    blocks.append(_chart(names[0], [(name, costs[0]) for name, costs, _ in lines]))
    page = model.Page("methods", words.METHODS, words.METHODS_TITLE, blocks)
    return replace(report, pages=[*report.pages, page])


def _chart(criterion: Text, costs: list[tuple[Text, float]]) -> model.StackedBars:
    names, (ours, *theirs) = [name for name, _ in costs], (cost for _, cost in costs)
    series = [
        (model.Paint("", style.ACCENT), [ours, *[0.0] * len(theirs)]),
        (model.Paint("", "#A0B4C8"), [0.0, *theirs]),
    ]
    title, measure = (
        text(criterion=criterion) for text in (words.BY_METHOD, words.LOWER_IS_BETTER)
    )
    return model.StackedBars(title, words.METHOD, measure, names, series)


def _start(problem: Problem, plan: Plan) -> str:
    start = ""
    for product in plan.order:
        if start and len(start) + len(problem.products[product].name) > _LONGEST_START:
            return f"{start}…"
        start += f"{problem.products[product].name} "
    return start.rstrip()
