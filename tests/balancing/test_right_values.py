"""The source's three examples."""

import pytest
from pytest import approx

import xlplanner
from tests.balancing.lines import PLANNER, run_method
from xlplanner.engine.loading import Request, load
from xlplanner.files.book import Book


def problem(cases, name, **settings):
    book = Book.open([cases / f"balancing-{name}.xlsx"])
    return load(book, Request(settings={"compare": "no", **settings})).problem


def stations_of(plan):
    held = {}
    for task, station in plan.stations.items():
        held.setdefault(station, set()).add(task)
    return [held[station] for station in sorted(held)]


def printed(text):
    return [set(station.split()) for station in text.split("|")]


@pytest.mark.parametrize(
    ("name", "cycle", "optimum", "by_weights"),
    [
        ("e1", 10, 4, 5),
        ("e1", 13, 4, 4),
        ("e2", 10, 8, 9),
        ("e2", 12, 7, 7),
        ("731", 11, 8, 9),
        ("731", 12, 8, 8),
        ("731", 17, 5, 6),
    ],
)
def test_fewest_stations(cases, name, cycle, optimum, by_weights):
    path, settings = cases / f"balancing-{name}.xlsx", {"cycle_time": cycle, "compare": "no"}
    best = xlplanner.solve(path, settings=settings)
    assert (best.planner, best.status, best.objective) == ("balancing", "optimal", optimum)
    assert (best.kpis["stations"], best.kpis["cycle_time"], best.bound) == (optimum, cycle, optimum)
    assert best.kpis["efficiency"] == approx(best.plan.duration.sum() / (optimum * cycle))
    assert (
        xlplanner.solve(path, method="helgeson-birnie", settings=settings).objective == by_weights
    )


@pytest.mark.parametrize(
    ("name", "cycles"),
    [
        ("e1", [20, 14, 10, 10, 9, 7, 6]),
        ("e2", [40, 27, 20, 16, 14, 12, 10]),
        ("731", [43, 29, 22, 17, 15, 13, 11]),
    ],
)
def test_shortest_cycles(cases, name, cycles):
    for count, cycle in enumerate(cycles, 2):
        outcome = run_method("auto", problem(cases, name, stations=count))
        assert (outcome.status, outcome.bound) == ("optimal", cycle)
        assert len(stations_of(outcome.plan)) == count
    ranged = run_method("auto", problem(cases, name, min_stations=2, max_stations=8))
    assert [point["cycle_time"] for point in ranged.kpis["front"]] == cycles
    assert ranged.bound == min(count * cycle for count, cycle in enumerate(cycles, 2))


@pytest.mark.parametrize(
    ("method", "name", "cycle", "stations"),
    [
        ("helgeson-birnie", "e1", 10, "a b|d|c e g|f h|j i"),
        ("helgeson-birnie", "e2", 12, "2 1|5 4 9|3 7|6 10 11|13 14 8|17 12 16|15 20 19 18"),
        ("helgeson-birnie", "e2", 10, "2 1|5 4|3 6|7 9|10 13|11 14 8|17 12|15 16 20|19 18"),
        ("bedworth", "e2", 10, "1 3|2 4|5 6 9|7 10|8 13 14|17 12|11 15 16|20 19 18"),
        ("boctor", "e2", 10, "3 1|2 4|7 5|11 6 8|9 13|10 12 14|17 20|15 16 19 18"),
    ],
)
def test_the_printed_stations(cases, method, name, cycle, stations):
    outcome = run_method(method, problem(cases, name, cycle_time=cycle))
    assert stations_of(outcome.plan) == printed(stations)


@pytest.mark.parametrize("method", ["simulation", "white", "thangavelu-shetty"])
def test_the_other_methods_save_the_station_that_weights_waste(cases, method):
    assert len(stations_of(run_method(method, problem(cases, "e1")).plan)) == 4


def test_the_printed_weights_and_steps(cases):
    workings = run_method("helgeson-birnie", problem(cases, "e1")).details.workings
    weights = dict(zip("abcdefghij", (29, 29, 24, 25, 19, 14, 13, 10, 2, 3), strict=True))
    assert {task: weight for (task,), _, weight in workings.ranking.jobs} == weights
    assert [
        (s.station, s.available, *(task for (task,), _ in s.candidates)) for s in workings.steps[:9]
    ] == [
        (1, 10, "a", "b"),
        (1, 5, "b", "c"),
        (1, 1),
        (2, 10, "d", "c"),
        (2, 4),
        (3, 10, "c"),
        (3, 5, "e"),
        (3, 3, "g"),
        (3, 0),
    ]


def test_bedworths_levels_and_his_one_exchange(cases):
    workings = run_method("bedworth", problem(cases, "e2")).details.workings
    assert " ".join(task for (task,), *_ in workings.ranking.jobs) == (
        "3 2 1 4 5 6 7 10 9 8 13 11 12 14 17 15 16 20 19 18"
    )
    exchanges = [(s.station, s.chosen, s.replaced) for s in workings.steps if s.replaced]
    assert exchanges == [(6, [["17"]], [["11"]])]


def test_boctors_rules_and_counts(cases):
    workings = run_method("boctor", problem(cases, "e2")).details.workings
    steps = [step for step in workings.steps if step.chosen]
    assert " ".join(step.rule for step in steps[:14]) == "R2 R1 R2 R1 R2 R1 R2 R3 R4 R2 R4 R3 R2 R1"
    assert steps[7].candidates == [(["6"], "1"), (["8"], "3"), (["9"], "1"), (["15"], "2")]


def test_the_comparison_runs_every_method(cases):
    trials = run_method("auto", problem(cases, "e1", compare="yes")).details.trials
    counts = {trial.method: len(stations_of(trial.plan)) for trial in trials}
    assert list(counts) == list(PLANNER.methods)
    assert (counts["auto"], counts["helgeson-birnie"], counts["white"]) == (4, 5, 4)
