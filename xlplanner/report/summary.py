"""The first page of every result."""

import math
from collections.abc import Sequence

from xlplanner.catalogue import Text
from xlplanner.catalogue import results as words
from xlplanner.catalogue.commands import AND_MORE
from xlplanner.report.model import Block, Figures, Heading, Note, Page, Report, Tone, Words
from xlplanner.solving.outcome import Status

_WARNINGS_ABOVE_THE_CHART, _WARNINGS_BELOW = 5, 50


def status_text(status: Status, objective: float | None, bound: float | None, missed: bool) -> Text:
    if not status.has_plan:
        return words.INFEASIBLE if status is Status.INFEASIBLE else words.UNKNOWN
    if status is Status.OPTIMAL:
        return words.OPTIMAL
    if bound is None or not objective:
        return words.NO_BOUND
    gap = max(0.1, math.ceil(1000 * abs((objective - bound) / objective)) / 10)  # never understated
    return (words.WITHIN_GAP_SO_FAR if missed else words.WITHIN_GAP)(gap=gap)


def gain_text(baseline: Text, baseline_objective: float, objective: float) -> Text:
    share = 100 * (1 - objective / baseline_objective) if baseline_objective else 0
    text = words.NO_GAIN if abs(share) < 0.5 else words.GAIN if share > 0 else words.LOSS
    return text(baseline=baseline, share=abs(share))


def summary_page(
    title: Text,
    report: Report,
    alert: Text | None,
    status: Text | None,
    warnings: Sequence[Words],
    how: Sequence[Text],
) -> Page:
    blocks: list[Block] = [Note(alert, Tone.BAD)] if alert else []
    if status:
        blocks.append(Note(status, Tone.PLAIN if alert else Tone.GOOD))
    blocks += [Figures(report.figures), Note(report.comparison)]
    first, rest = warnings[:_WARNINGS_ABOVE_THE_CHART], warnings[_WARNINGS_ABOVE_THE_CHART:]
    if first:
        blocks += [Heading(words.WARNINGS), *(Note(text, Tone.WARNING) for text in first)]
    if rest:
        blocks.append(Note(words.MORE_BELOW(count=len(rest)), Tone.WARNING))
    blocks += [Note(text, Tone.QUIET) for text in (*how, *report.method_notes)]
    if report.chart:
        blocks.append(report.chart)
    if rest:
        shown, hidden = rest[:_WARNINGS_BELOW], len(rest) - _WARNINGS_BELOW
        blocks += [Heading(words.MORE_WARNINGS), *(Note(text, Tone.WARNING) for text in shown)]
        blocks += [Note(AND_MORE(count=hidden), Tone.WARNING)] if hidden > 0 else []
    return Page("summary", words.SUMMARY, title, blocks)
