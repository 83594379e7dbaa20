"""The page of real against ideal: of consumption, or of production where that is levelled."""

import numpy as np

from xlplanner.catalogue import shared
from xlplanner.planners.sequencing.criteria import Floats
from xlplanner.planners.sequencing.evaluate import Evaluation
from xlplanner.planners.sequencing.words import results as words
from xlplanner.report import style
from xlplanner.report.model import (
    Block,
    Column,
    Columns,
    Curve,
    Note,
    Page,
    Paint,
    Plot,
    Series,
    Table,
    Tone,
)

_MOST_PLOTS, _MOST_COLUMNS = 2, 15
_MOST_POSITIONS = 20  # in a plot; with more, the two lines cannot be told apart
_REAL, _IDEAL = Paint(words.REAL, style.ACCENT), Paint(words.IDEAL, "#E19A4B")


def flow_page(plan: Evaluation) -> Page:
    flow, of_components = plan.levelled, plan.problem.levels_components
    deviations = flow.deviations.round(9)
    ahead, behind = deviations.max(axis=0, initial=0), np.abs(deviations.min(axis=0, initial=0))
    figures = np.stack([flow.totals, flow.rates, ahead, behind, (deviations**2).sum(axis=0)], 1)
    columns = [
        Column(words.COMPONENT if of_components else words.PRODUCT),
        Column(shared.TOTAL),
        Column(words.IDEAL_RATE, decimals=3),
        *(Column(name, 2) for name in (words.MOST_AHEAD, words.MOST_BEHIND, words.SHARE_OF_SDQ)),
    ]
    rows = [[name, *row] for name, row in zip(flow.names, figures.tolist(), strict=True)]
    blocks: list[Block] = [Table(columns, rows)]
    if of_components:
        blocks.append(Note(words.AHEAD_MEANS, Tone.QUIET))

    by_worst = np.argsort(-np.maximum(ahead, behind), kind="stable").tolist()
    used = [at for at in by_worst if flow.totals[at]]
    if used and len(plan.order):
        blocks.append(_extremes(plan, sorted(used[:_MOST_COLUMNS]), len(used), ahead, behind))
        blocks += [_plot(plan, at) for at in used[:_MOST_PLOTS]]
    if of_components:
        return Page("flow", words.CONSUMPTION, words.CONSUMPTION_TITLE, blocks)
    return Page("flow", words.RATES, words.RATES_TITLE, blocks)


def _extremes(
    plan: Evaluation, shown: list[int], count: int, ahead: Floats, behind: Floats
) -> Columns:
    of_components = plan.problem.levels_components
    return Columns(
        words.EXTREMES if len(shown) == count else words.EXTREMES_OF(count=len(shown)),
        words.COMPONENT if of_components else words.PRODUCT,
        words.DEVIATION_IN_USE if of_components else words.DEVIATION_IN_UNITS,
        [plan.levelled.names[at] for at in shown],
        [
            Series(Paint(words.MOST_AHEAD, style.ACCENT), ahead[shown].tolist()),
            Series(Paint(words.MOST_BEHIND, "#A0B4C8"), behind[shown].tolist()),
        ],
        stacked=False,
    )


def _plot(plan: Evaluation, at: int) -> Plot:
    """Around its worst moment."""
    flow, length = plan.levelled, len(plan.order)
    worst = int(np.abs(flow.deviations[:, at]).round(9).argmax())
    first = max(0, min(worst - _MOST_POSITIONS // 2, length - _MOST_POSITIONS))
    ends = first, min(length, first + _MOST_POSITIONS)
    real = [0.0, *flow.real[:, at].tolist()]
    curves = [
        Curve(
            _REAL, [(k, real[k]) for k in range(ends[0], ends[1] + 1)], joined=False, marked=True
        ),
        Curve(_IDEAL, [(k, k * float(flow.rates[at])) for k in ends]),
    ]
    measure = words.USED_SO_FAR if plan.problem.levels_components else words.MADE_SO_FAR
    return Plot(words.REAL_AND_IDEAL(name=flow.names[at]), words.POSITION, measure, curves)
