"""The page of actual against ideal: of consumption, or of production where that is levelled."""

import numpy as np

from xlplanner.catalogue import shared
from xlplanner.planners.sequencing.evaluate import Evaluation, tidy
from xlplanner.planners.sequencing.sheets import looks
from xlplanner.planners.sequencing.words import results as words
from xlplanner.report import style
from xlplanner.report.model import (
    Block,
    Column,
    Columns,
    Curve,
    Entry,
    Note,
    Page,
    Paint,
    Plot,
    Series,
    Table,
    Tone,
)

_MOST_COLUMNS = 15
_MOST_POSITIONS = 20  # in the plot; with more, the two lines cannot be told apart


def flow_page(plan: Evaluation) -> Page:
    page = _FlowPage(plan)
    blocks: list[Block] = [page.table(), Note(page.words.meaning, Tone.QUIET)]
    if plan.largest_deviation:
        blocks += [page.extremes(), page.worst_moment()]
    return Page("flow", page.words.sheet, page.words.title, blocks)


class _FlowPage:
    def __init__(self, plan: Evaluation) -> None:
        self.words = words.CONSUMPTION if plan.problem.levels_components else words.PRODUCTION
        self._flow = flow = plan.levelled
        self._ahead = flow.deviations.max(axis=0, initial=0)
        self._behind = np.abs(flow.deviations.min(axis=0, initial=0))
        self._furthest = np.maximum(self._ahead, self._behind)

    def table(self) -> Table:
        flow, squares = self._flow, (self._flow.deviations**2).sum(axis=0)
        decimals = looks.decimals_for(self._furthest.max())
        figures = {
            Column(shared.TOTAL): flow.totals,
            Column(words.IDEAL_RATE, decimals + 1): flow.rates,
            Column(words.MOST_AHEAD, decimals): self._ahead,
            Column(words.MOST_BEHIND, decimals): self._behind,
            Column(words.SHARE_OF_SDQ, looks.decimals_for(squares.max())): squares,
        }
        rows: list[list[Entry]] = [
            [name, *map(tidy, row)]
            for name, *row in zip(flow.names, *figures.values(), strict=True)
        ]
        return Table([Column(self.words.thing), *figures], rows)

    def extremes(self) -> Columns:
        by_worst = np.argsort(-self._furthest, kind="stable")
        used = by_worst[self._flow.totals[by_worst] > 0]
        shown, labels = np.sort(used[:_MOST_COLUMNS]), looks.labels(self._flow.names)
        return Columns(
            words.EXTREMES if len(shown) == len(used) else words.EXTREMES_OF(count=len(shown)),
            self.words.thing,
            self.words.deviation,
            [labels[at] for at in shown],
            [
                Series(Paint(words.MOST_AHEAD, style.ACCENT), self._ahead[shown].tolist()),
                Series(Paint(words.MOST_BEHIND, looks.PALE_BLUE), self._behind[shown].tolist()),
            ],
            stacked=False,
        )

    def worst_moment(self) -> Plot:
        flow, length, worst = self._flow, len(self._flow.actual), int(self._furthest.argmax())
        moment = int(np.abs(flow.deviations[:, worst]).argmax())
        first = max(0, min(moment - _MOST_POSITIONS // 2, length - _MOST_POSITIONS))
        last = min(length, first + _MOST_POSITIONS)
        actual = [*enumerate([0.0, *flow.actual[:, worst].tolist()])][first : last + 1]
        ideal = [(k, k * float(flow.rates[worst])) for k in (first, last)]
        curves = [
            Curve(Paint(words.ACTUAL, style.ACCENT), actual, joined=False, marked=True),
            Curve(Paint(words.IDEAL, looks.ORANGE), ideal),
        ]
        title = words.ACTUAL_AND_IDEAL(name=flow.names[worst])
        return Plot(title, words.POSITION, self.words.so_far, curves)
