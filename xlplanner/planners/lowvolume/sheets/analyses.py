"""The sheets of the Pareto front and of the sweeps."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlplanner.catalogue import Text
from xlplanner.planners.lowvolume.analyses.results import Front, Point, Sweeps, Trial
from xlplanner.planners.lowvolume.problem import Plan, Problem
from xlplanner.planners.lowvolume.sheets.look import Look, percent
from xlplanner.planners.lowvolume.words import inputs as headers
from xlplanner.planners.lowvolume.words import results as words
from xlplanner.report import model, style
from xlplanner.report.model import (
    Block,
    Column,
    Curve,
    Heading,
    Note,
    Page,
    Paint,
    Plot,
    Table,
    Tone,
)
from xlplanner.solving.outcome import Outcome

_MOST_LABELS, _MOST_MARKS = 12, 48
_GREEN, _ORANGE = "#3A9B53", "#E19A4B"


def add_analysis(problem: Problem, outcome: Outcome[Plan], report: model.Report) -> model.Report:
    found, look = outcome.details, Look(problem)
    if isinstance(found, Front):
        page = Page("pareto", words.PARETO, words.PARETO_TITLE, [*_front(problem, found, look)])
    else:
        assert isinstance(found, Sweeps)
        page = Page("sweep", words.SWEEP, words.SWEEP_TITLE, [*_sweeps(found, look)])
    notes = [*report.method_notes, words.SEE_SHEET(sheet=page.name)]
    return replace(report, pages=[page, *report.pages], method_notes=notes)


def _front(problem: Problem, front: Front, look: Look) -> Iterator[Block]:
    lead_time, operators = Column(look.timed(words.LEAD_TIME)), Column(words.OPERATORS)
    yield Note(words.FRONT_MEANS)
    yield (
        Note(words.FRONT_PROVEN) if front.is_proven else Note(words.FRONT_NOT_PROVEN, Tone.WARNING)
    )
    yield _front_chart(front, look)

    columns = [Column(words.POINT), lead_time, operators, Column(look.laboured(words.IDLE))]
    columns += [Column(words.EFFICIENCY, decimals=1)]
    columns += [Column(words.RATE(unit=look.time_unit), decimals=2)]
    rows: list[list[model.Entry]] = [
        [str(number), *point.pair, front.idle(point), percent(front.efficiency(point)), rate]
        for number, (point, rate) in enumerate(zip(front.points, front.rates, strict=True), 1)
    ]
    yield Table(columns, rows)
    yield Heading(words.PAYOFF)
    yield Table(
        [Column(words.AIM), lead_time, operators],
        [
            [words.SHORTEST_LEAD_TIME, *front.points[0].pair],
            [words.FEWEST_OPERATORS, *front.points[-1].pair],
            [words.IDEAL, *front.ideal],
            [words.NADIR, *front.nadir],
            [words.AS_PLANNED, *front.planned.pair],
        ],
    )
    yield Heading(words.CREWS_OF_POINTS)
    if len(problem.stations) > 1:
        yield Note(words.ONLY_CHANGES, Tone.QUIET)
    yield _crews(problem, front.points, look)


def _front_chart(front: Front, look: Look) -> Plot:
    def marks(name: Text | str, colour: str, *points: model.Point) -> Curve:
        return Curve(Paint(name, colour), points, joined=False, marked=True)

    points = [point.pair for point in front.points]
    numbers = [str(number) for number in range(1, len(points) + 1)]
    labels = numbers if len(points) <= _MOST_LABELS else ()
    curves = [
        Curve(Paint(words.FRONT, style.ACCENT), points, labels=labels),
        marks(words.IDEAL, _GREEN, front.ideal),
        marks(words.NADIR, style.MUTED, front.nadir),
        marks(words.AS_PLANNED, _ORANGE, front.planned.pair),
    ]
    if len(points) <= _MOST_MARKS:  # but none that would hide today's crews
        curves.append(marks("", style.ACCENT, *(p for p in points if p != front.planned.pair)))
    return Plot(words.FRONT_CHART, look.timed(words.LEAD_TIME), words.OPERATORS, curves)


def _crews(problem: Problem, points: Sequence[Point], look: Look) -> Table:
    rows: list[list[model.Entry]] = [
        [str(number + 1), station.name, *crew]
        for number, point in enumerate(points)
        for at, (station, crew) in enumerate(zip(problem.stations, point.crews, strict=True))
        if not number or crew != points[number - 1].crews[at]
    ]
    columns = [Column(words.POINT), Column(headers.STATION), *map(Column, look.skill_headers)]
    return Table(columns, rows, grouped=len(problem.stations) > 1)


def _sweeps(found: Sweeps, look: Look) -> Iterator[Block]:
    if not found.is_complete:
        yield Note(words.SWEEP_CUT_SHORT, Tone.WARNING)
    if found.crews:
        best = max(found.crews, key=lambda trial: percent(trial.labour.efficiency_working))
        share = percent(best.labour.efficiency_working)
        yield Heading(words.CREW_SWEEP)
        time, unit = best.lead_time, look.time_unit
        yield Note(words.CREW_SWEEP_MEANS(crew=best.value, share=share, time=time, unit=unit))
        yield from _sweep(found.crews, words.CREW_PER_STATION, words.BY_CREW, look)
    if found.gaps:
        yield Heading(words.GAP_SWEEP, new_page=True)
        yield Note(words.GAP_SWEEP_MEANS(model=found.heaviest))
        yield from _sweep(found.gaps, look.laboured(words.GAP), words.BY_GAP, look)
    elif found.is_complete:
        yield Note(words.NO_GAP, Tone.QUIET)


def _sweep(trials: Sequence[Trial], varied: Text, title: Text, look: Look) -> Iterator[Block]:
    lead_time, idle = look.timed(words.LEAD_TIME), look.laboured(words.IDLE_WORKING)
    columns = [Column(varied), Column(lead_time), Column(idle)]
    columns += [Column(words.EFFICIENCY_WORKING, decimals=1), Column(words.PROOF)]
    figures = [
        (one.value, one.lead_time, one.labour.idle_working, percent(one.labour.efficiency_working))
        for one in trials
    ]
    proofs = [words.PROVEN if trial.is_proven else words.BEST_FOUND for trial in trials]
    yield Table(columns, [[*row, proof] for row, proof in zip(figures, proofs, strict=True)])
    plotted = words.LEAD_TIME, words.IDLE_WORKING, words.EFFICIENCY_WORKING
    axes = lead_time, idle, words.EFFICIENCY_WORKING
    for at, (name, axis) in enumerate(zip(plotted, axes, strict=True), 1):
        curve = Curve(Paint("", style.ACCENT), [(row[0], row[at]) for row in figures], marked=True)
        yield Plot(title(figure=name), varied, axis, [curve], from_zero=True)
