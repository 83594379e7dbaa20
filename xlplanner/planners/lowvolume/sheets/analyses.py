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

_MOST_LABELS = 12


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
    fastest, leanest, lead_time = front.points[0], front.points[-1], look.timed(words.LEAD_TIME)

    def marks(name: Text, colour: str, *points: tuple[float, int]) -> Curve:
        return Curve(Paint(name, colour), points, joined=False, marked=True)

    points = [(point.lead_time, point.crew) for point in front.points]
    ideal, nadir = (fastest.lead_time, leanest.crew), (leanest.lead_time, fastest.crew)
    numbers = [str(number) for number in range(1, len(points) + 1)]
    curves = [
        Curve(
            Paint(words.FRONT, style.ACCENT),
            points,
            marked=len(points) <= 4 * _MOST_LABELS,
            labels=numbers if len(points) <= _MOST_LABELS else (),
        ),
        marks(words.IDEAL, "#3A9B53", ideal),
        marks(words.NADIR, style.MUTED, nadir),
        marks(words.AS_PLANNED, "#E19A4B", (front.planned.lead_time, front.planned.crew)),
    ]
    yield (
        Note(words.FRONT_PROVEN) if front.is_proven else Note(words.FRONT_NOT_PROVEN, Tone.WARNING)
    )
    yield Plot(words.FRONT_CHART, lead_time, words.OPERATORS, curves)

    columns = [Column(words.POINT), Column(lead_time), Column(words.OPERATORS)]
    columns += [Column(look.laboured(words.IDLE)), Column(words.EFFICIENCY, decimals=1)]
    columns += [Column(words.RATE(unit=look.time_unit), decimals=2)]
    yield Table(
        columns,
        [
            [number, *pair, idle, percent(front.work / (front.work + idle)), rate]
            for number, pair, point, rate in zip(
                numbers, points, front.points, front.rates, strict=True
            )
            for idle in [front.idle(point)]
        ],
    )
    yield Heading(words.PAYOFF)
    yield Table(
        [Column(words.AIM), *columns[1:3]],
        [
            [words.SHORTEST_LEAD_TIME, *points[0]],
            [words.FEWEST_OPERATORS, *points[-1]],
            [words.IDEAL, *ideal],
            [words.NADIR, *nadir],
            [words.AS_PLANNED, front.planned.lead_time, front.planned.crew],
        ],
    )
    yield Heading(words.CREWS_OF_POINTS)
    if len(problem.stations) > 1:
        yield Note(words.ONLY_CHANGES, Tone.QUIET)
    yield _crews(problem, front.points, look)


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
        yield Note(words.CREW_SWEEP_MEANS(crew=best.value, share=share, time=best.lead_time))
        yield from _sweep(found.crews, words.CREW_PER_STATION, words.BY_CREW, look)
    if found.gaps:
        yield Heading(words.GAP_SWEEP, new_page=True)
        yield Note(words.GAP_SWEEP_MEANS(model=found.heaviest))
        yield from _sweep(found.gaps, look.laboured(words.GAP), words.BY_GAP, look)
    elif found.is_complete:
        yield Note(words.NO_GAP, Tone.QUIET)


def _sweep(trials: Sequence[Trial], varied: Text, title: Text, look: Look) -> Iterator[Block]:
    measures = [
        (words.LEAD_TIME, look.timed(words.LEAD_TIME), [trial.lead_time for trial in trials]),
        (
            words.IDLE_WORKING,
            look.laboured(words.IDLE_WORKING),
            [trial.labour.idle_working for trial in trials],
        ),
        (
            words.EFFICIENCY_WORKING,
            words.EFFICIENCY_WORKING,
            [percent(trial.labour.efficiency_working) for trial in trials],
        ),
    ]
    columns = [Column(varied), *(Column(header) for _, header, _ in measures[:2])]
    columns += [Column(words.EFFICIENCY_WORKING, decimals=1), Column(words.PROOF)]
    proofs = [words.PROVEN if trial.is_proven else words.BEST_FOUND for trial in trials]
    varying = [trial.value for trial in trials]
    yield Table(columns, list(zip(varying, *(own for *_, own in measures), proofs, strict=True)))
    for name, header, values in measures:
        curve = Curve(Paint("", style.ACCENT), list(zip(varying, values, strict=True)), marked=True)
        yield Plot(title(figure=name), varied, header, [curve], from_zero=True)
