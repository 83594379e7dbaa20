"""The stations' loads against the cycle: task by task, and product by product."""

from collections.abc import Iterator, Sequence

from xlplanner.catalogue import Text
from xlplanner.planners.balancing.evaluate import Evaluation
from xlplanner.planners.balancing.problem import exceeds
from xlplanner.planners.balancing.sheets.labels import numbers_for_long_names, timed
from xlplanner.planners.balancing.words import results as words
from xlplanner.report import style
from xlplanner.report.colours import colours_for
from xlplanner.report.model import (
    Alarming,
    Block,
    Chart,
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

_CYCLE = Paint(words.CYCLE, style.RED, hatched=True)
_LAYERS = (Paint("", "#4E79A7"), Paint("", "#A0CBE8"))
_MOST_LAYERS, _MOST_LAYERED_STATIONS = 30, 24
_MOST_BARS = 100  # more would run together, so they are drawn as curves


def load_chart(plan: Evaluation) -> Chart:
    """Each task is a block of its station's column, where there are few enough to tell apart."""
    stations, numbers = plan.stations, numbers_for_long_names(plan.problem)
    depth = max(len(station.tasks) for station in stations)
    if not 0 < depth <= _MOST_LAYERS or len(stations) > _MOST_LAYERED_STATIONS:
        loads = Series(Paint(words.LOAD, _LAYERS[0].colour), [one.load for one in stations])
        return _by_station(plan, words.LOAD_CHART, [loads])
    series = []
    for at in range(depth):
        tasks = [one.tasks[at] if at < len(one.tasks) else None for one in stations]
        labels = [str(numbers.get(task.id, task.id)) if task else "" for task in tasks]
        series.append(Series(_LAYERS[at % 2], [t.duration if t else 0 for t in tasks], labels))
    title = words.NUMBERS_CHART if numbers else words.TASKS_CHART
    return _by_station(plan, title, series, stacked=True)


def mix_page(plan: Evaluation) -> Page:
    return Page("mix", words.PRODUCTS, words.PRODUCTS_TITLE, list(_mix(plan)))


def _mix(plan: Evaluation) -> Iterator[Block]:
    problem, stations = plan.problem, plan.stations
    loads = [[station.load_of(at) for station in stations] for at in range(len(problem.products))]
    colours = colours_for(product.name for product in problem.products)
    series = [
        Series(Paint(product.name, colours[product.name]), own)
        for product, own in zip(problem.products, loads, strict=True)
    ]
    yield _by_station(plan, words.PRODUCTS_CHART, series)
    if exceeds(max(map(max, loads)), plan.cycle):
        yield Note(words.OVER_THE_CYCLE(cycle=plan.cycle, unit=problem.unit), Tone.QUIET)

    def marked(load: float) -> Entry:
        return Alarming(load) if exceeds(load, plan.cycle) else load

    names = [words.PRODUCT_SHARE(product=p.name, share=100 * p.share) for p in problem.products]
    headers = [words.STATION, *(timed(name, problem) for name in (words.BALANCED_ON, *names))]
    rows = [
        [str(station.number), marked(station.load), *map(marked, own)]
        for station, *own in zip(stations, *loads, strict=True)
    ]
    yield Table([*map(Column, headers)], rows)


def _by_station(
    plan: Evaluation, title: Text, series: Sequence[Series], stacked: bool = False
) -> Chart:
    count, load = len(plan.stations), timed(words.LOAD, plan.problem)
    cycle = Series(_CYCLE, [plan.cycle] * count)
    if not stacked and count * len(series) > _MOST_BARS:
        curves = [Curve(one.paint, list(enumerate(one.values, 1))) for one in (*series, cycle)]
        return Plot(title, words.STATION, load, curves, from_zero=True)
    names = [str(station.number) for station in plan.stations]
    return Columns(title, words.STATION, load, names, series, [cycle], stacked)
