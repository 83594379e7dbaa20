"""An evaluated plan as a report."""

from collections.abc import Iterator

from xlplanner.catalogue import Text
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planners.balancing.evaluate import Evaluation, Station
from xlplanner.planners.balancing.filling import first_fit
from xlplanner.planners.balancing.line import Line
from xlplanner.planners.balancing.problem import Problem, Task, exceeds
from xlplanner.planners.balancing.sheets.graph import (
    graph_page,
    numbers_for_long_names,
    station_colour,
)
from xlplanner.planners.balancing.words import results as words
from xlplanner.report import model, style
from xlplanner.report.model import (
    Alarming,
    Column,
    Columns,
    Entry,
    Figure,
    Note,
    Page,
    Paint,
    Painted,
    Series,
    Table,
    Tone,
)

_CYCLE = Paint(words.CYCLE, style.RED, hatched=True)
_LAYERS = (Paint("", "#4E79A7"), Paint("", "#A0CBE8"))
_MOST_LAYERS, _MOST_LAYERED_STATIONS = 30, 60
_MOST_NAMED = 150  # tasks in one cell


def report(evaluation: Evaluation) -> model.Report:
    problem, chart = evaluation.problem, _load_chart(evaluation)
    notes = [words.GOALS[problem.goal], words.FIGURES_MEAN]
    pages = [
        Page(PLAN_ROLE, words.PLAN, words.PLAN_TITLE, [_plan(evaluation)]),
        Page("stations", words.STATIONS, words.STATIONS_TITLE, [_stations(evaluation), chart]),
        graph_page(evaluation),
    ]
    if problem.products:
        peak = 100 * problem.peak_weight
        notes.append(words.MIX_MEANS(mean=100 - peak, peak=peak))
        pages.append(Page("mix", words.PRODUCTS, words.PRODUCTS_TITLE, list(_mix(evaluation))))
    return model.Report(_figures(evaluation), _against_first_fit(evaluation), notes, chart, pages)


def timed(name: model.Words, problem: Problem) -> Text:
    return words.IN_UNIT(name=name, unit=problem.unit)


def _figures(plan: Evaluation) -> list[Figure]:
    problem = plan.problem
    heaviest = max(plan.stations, key=lambda station: station.load)

    def time(name: Text, value: float, caption: Text, tone: Tone = Tone.PLAIN) -> Figure:
        decimals = 0 if abs(value - round(value)) < 1e-9 else 2 if value >= 1 else 3
        return Figure(timed(name, problem), value, caption, tone, decimals)

    rate = words.PER_HOUR(rate=plan.cycle and problem.units_per_hour / plan.cycle)
    work = words.WORK_CONTENT(work=problem.work, unit=problem.unit)
    where, tone = words.AT_STATION(station=heaviest.number), Tone.PLAIN
    if plan.is_overloaded(heaviest):
        tone = Tone.BAD
    return [
        Figure(words.STATIONS, len(plan.stations), words.THEORETICAL(count=plan.least_stations)),
        time(words.CYCLE, plan.cycle, rate),
        Figure(words.EFFICIENCY, 100 * plan.efficiency, work, decimals=1),
        time(words.IDLE, plan.idle_time, words.PER_CYCLE),
        time(words.LONGEST_LOAD, heaviest.load, where, tone),
        Figure(words.SMOOTHNESS, plan.smoothness, words.LOWER_IS_EVENER, decimals=2),
    ]


def _against_first_fit(plan: Evaluation) -> Text:
    problem, line = plan.problem, Line.of(plan.problem)
    cycle = line.cycle(plan.cycle)
    stations = cycle >= line.longest and first_fit(line, cycle).result().stations
    if not stations:
        return words.FIRST_FIT_FAILS
    if max(stations) != len(plan.stations):
        return words.FIRST_FIT_NEEDS(naive=max(stations), count=len(plan.stations))
    naive = Evaluation(problem.at_cycle(plan.cycle), line.plan(stations))
    return words.FIRST_FIT_TIES(naive=naive.smoothness, own=plan.smoothness)


def _load(plan: Evaluation, station: Station) -> Entry:
    return Alarming(station.load) if plan.is_overloaded(station) else station.load


def _plan(plan: Evaluation) -> Table:
    problem, numbers = plan.problem, numbers_for_long_names(plan.problem)
    placed: list[tuple[Station | None, Task]] = [(s, t) for s in plan.stations for t in s.tasks]
    placed += [(None, task) for task in problem.tasks if task.id not in plan.plan.stations]
    columns: dict[Column, list[Entry]] = {
        Column(words.STATION, editable=True): [s.number if s else None for s, _ in placed],
        Column(words.TASK): [task.id for _, task in placed],
        Column(words.NUMBER): [numbers.get(t.id) for _, t in placed],
        Column(words.DESCRIPTION, wraps=True): [task.description or None for _, task in placed],
        Column(timed(words.DURATION, problem)): [task.duration for _, task in placed],
        Column(words.PREDECESSORS, wraps=True): ["; ".join(t.predecessors) for _, t in placed],
        Column(timed(words.STATION_LOAD, problem)): [
            _load(plan, s) if s else None for s, _ in placed
        ],
    }
    shown = {c: v for c, v in columns.items() if c.editable or any(one is not None for one in v)}
    rows = list(zip(*shown.values(), strict=True))
    return Table(list(shown), rows, filtered=True, grouped=True, items=[t.id for _, t in placed])


def _stations(plan: Evaluation) -> Table:
    problem = plan.problem
    rows: list[list[Entry]] = [
        [
            Painted(str(station.number), station_colour(station.number)),
            "; ".join(task.id for task in station.tasks[:_MOST_NAMED])
            + "…" * (len(station.tasks) > _MOST_NAMED),
            _load(plan, station),
            plan.idle(station),
            station.load and 100 * station.load / plan.cycle,
        ]
        for station in plan.stations
    ]
    columns = [Column(words.STATION), Column(words.TASKS, wraps=True)]
    columns += [Column(timed(words.LOAD, problem)), Column(timed(words.IDLE, problem))]
    work = sum(station.load for station in plan.stations)
    total = [words.TOTAL, None, work, plan.idle_time, 100 * plan.efficiency]
    return Table([*columns, Column(words.UTILISATION, decimals=1)], rows, total)


def _load_chart(plan: Evaluation) -> Columns:
    """Each task is a block of its station's column, where there are few enough to tell apart."""
    stations = plan.stations
    depth = max(len(station.tasks) for station in stations)
    series = [Series(_LAYERS[0], [station.load for station in stations])]
    if 0 < depth <= _MOST_LAYERS and len(stations) <= _MOST_LAYERED_STATIONS:
        layers = ([one.tasks[at : at + 1] for one in stations] for at in range(depth))
        series = [
            Series(
                _LAYERS[at % 2],
                [tasks[0].duration if tasks else 0 for tasks in layer],
                [tasks[0].id if tasks else "" for tasks in layer],
            )
            for at, layer in enumerate(layers)
        ]
    return _by_station(plan, words.LOAD_CHART, series, stacked=True)


def _by_station(plan: Evaluation, title: Text, series: list[Series], stacked: bool) -> Columns:
    names = [str(station.number) for station in plan.stations]
    cycle = Series(_CYCLE, [plan.cycle] * len(names))
    return Columns(
        title, words.STATION, timed(words.LOAD, plan.problem), names, series, [cycle], stacked
    )


def _mix(plan: Evaluation) -> Iterator[model.Block]:
    problem, stations = plan.problem, plan.stations
    loads = [[station.load_of(at) for station in stations] for at in range(len(problem.products))]
    colours = style.colours_for(product.name for product in problem.products)
    series = [
        Series(Paint(product.name, colours[product.name]), own)
        for product, own in zip(problem.products, loads, strict=True)
    ]
    yield _by_station(plan, words.PRODUCTS_CHART, series, stacked=False)
    yield Note(words.OVER_THE_CYCLE(cycle=plan.cycle, unit=problem.unit), Tone.QUIET)
    names = [words.PRODUCT_SHARE(product=p.name, share=100 * p.share) for p in problem.products]
    headers = [words.STATION, *(timed(name, problem) for name in (words.BALANCED_ON, *names))]
    rows = [
        [
            str(station.number),
            *(Alarming(x) if exceeds(x, plan.cycle) else x for x in (station.load, *own)),
        ]
        for station, *own in zip(stations, *loads, strict=True)
    ]
    yield Table([*map(Column, headers)], rows)
