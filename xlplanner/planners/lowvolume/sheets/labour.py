"""The sheets about operators: their work by station and model, and how many are busy when."""

from collections.abc import Sequence

from xlplanner.catalogue import Text, shared
from xlplanner.planners.lowvolume.evaluate import Evaluation, Labour, operators_busy
from xlplanner.planners.lowvolume.sheets.look import Look, percent
from xlplanner.planners.lowvolume.words import inputs as headers
from xlplanner.planners.lowvolume.words import results as words
from xlplanner.report import model, style
from xlplanner.report.model import Column, Columns, Curve, Note, Page, Paint, Plot, Series, Table

_MOST_SIDE_BY_SIDE = 40  # bars; more are stacked
_MOST_MODEL_COLUMNS, _MOST_STATION_CHARTS = 6, 12
_BUSY, _AVAILABLE = Paint(words.BUSY, style.ACCENT), Paint(words.AVAILABLE, style.RED, hatched=True)


def labour_page(plan: Evaluation, look: Look) -> Page:
    stations, models = plan.problem.stations, list(look.paints)
    work = [plan.work_by_model(number) for number in range(len(stations))]
    series = [
        Series(paint, values, [f"{value:.0f}" if value % 1 == 0 else "" for value in values])
        for name, paint in look.paints.items()
        for values in [[own[name] for own in work]]
    ]
    chart = Columns(
        words.LABOUR_CHART,
        headers.STATION,
        look.laboured(words.WORK),
        [station.name for station in stations],
        series,
        stacked=len(stations) * len(models) > _MOST_SIDE_BY_SIDE,
    )
    shown = models if 1 < len(models) <= _MOST_MODEL_COLUMNS else []
    columns = [Column(headers.STATION), Column(words.OPERATORS)]
    columns += [Column(words.MODEL_NAMED(name=name)) for name in shown]
    columns += [Column(name) for name in (words.WORK, words.IDLE, words.IDLE_WORKING)]
    columns += [Column(name, decimals=1) for name in (words.EFFICIENCY, words.EFFICIENCY_WORKING)]
    rows = [
        [station.name, sum(station.crew), *(own[name] for name in shown), *_cells(labour)]
        for station, own, labour in zip(stations, work, plan.labour_by_station, strict=True)
    ]
    by_model = (sum(own[name] for own in work) for name in shown)
    total = [shared.TOTAL, plan.problem.crew, *by_model, *_cells(plan.labour)]
    note = Note(words.LABOUR_MEANS(unit=look.labour_unit, window=plan.window), model.Tone.QUIET)
    return Page(
        "labour", words.LABOUR, words.LABOUR_TITLE, [chart, note, Table(columns, rows, total)]
    )


def _cells(labour: Labour) -> list[model.Entry]:
    shares = percent(labour.efficiency), percent(labour.efficiency_working)
    return [labour.work, labour.idle, labour.idle_working, *shares]


def operators_page(plan: Evaluation, look: Look) -> Page:
    """The whole line, then each skill, then each station if they are few."""
    stations, skills = plan.problem.stations, plan.problem.skills

    def plot(title: Text, levels: Sequence[model.Point], crew: int) -> Plot:
        curves = [
            Curve(_BUSY, [*levels, (plan.window, 0)], stepped=True),
            Curve(_AVAILABLE, [(0, crew), (plan.window, crew)]),
        ]
        return Plot(title, look.timed(words.TIME), words.OPERATORS, curves, from_zero=True)

    entries = [entry for own in plan.entries.values() for entry in own]
    plots = [plot(words.WHOLE_LINE, operators_busy(entries), plan.problem.crew)]
    for skill, name in enumerate(skills if len(skills) > 1 else ()):
        crew = sum(station.crew[skill] for station in stations)
        plots.append(plot(words.ONE_SKILL(skill=name), operators_busy(entries, skill), crew))
    for at, station in enumerate(stations if 1 < len(stations) <= _MOST_STATION_CHARTS else ()):
        levels = operators_busy(plan.at_station(at))
        plots.append(plot(words.ONE_STATION(name=station.name), levels, sum(station.crew)))
    return Page("operators", words.OPERATORS, words.OPERATORS_TITLE, plots)
