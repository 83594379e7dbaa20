import random
from itertools import combinations, pairwise

import openpyxl
import pytest
from hypothesis import given, settings

import xlplanner
from tests.balancing.lines import PLANNER, book, random_tasks, run_method, seeds
from tests.support.books import write_book
from tests.support.office import assert_valid
from xlplanner.planners.balancing import examples
from xlplanner.planners.balancing.evaluate import Evaluation
from xlplanner.planners.balancing.problem import Goal, Limits, Problem
from xlplanner.planners.balancing.sheets.graph import graph_page
from xlplanner.planners.balancing.sheets.graph_layout import lay_out
from xlplanner.report.model import Diagram


@pytest.mark.parametrize(
    ("example", "language", "method", "own"),
    [
        (examples.MIXED, "es", "auto", ["Plan", "Estaciones", "Grafo", "Mezcla", "Métodos"]),
        (
            examples.EFFICIENCY,
            "en",
            "boctor",
            ["Plan", "Stations", "Graph", "Alternatives", "Steps"],
        ),
    ],
)
def test_an_example_gives_a_valid_workbook_that_passes_check(
    example, language, method, own, tmp_path
):
    (tmp_path / "line.xlsx").write_bytes(PLANNER.workbook(example, language))
    path = xlplanner.solve("line.xlsx", method=method).save()
    assert openpyxl.load_workbook(path).sheetnames[-5:] == own
    assert_valid(path)
    assert xlplanner.check(path).ok


def test_long_names_are_numbered_in_the_graph_and_the_plan():
    rows = [["Fit the frame", 4], ["=1+1", 5, "Fit the frame"]]
    path = xlplanner.solve(write_book("line.xlsx", book(rows))).save()
    table = [row[:3] for row in openpyxl.load_workbook(path)["Plan"].values]
    assert table[1:4] == [("Station", "Task", "No."), (1, "Fit the frame", 1), (1, "=1+1", 2)]


@settings(max_examples=25)
@given(seeds)
def test_nodes_never_overlap_and_arrows_run_rightwards_past_them(seed):
    dice = random.Random(seed)
    before = [[other for other in range(at) if dice.random() < 0.12] for at in range(25)]
    layout = lay_out(before, rows=5)
    for (x, y), (other_x, other_y) in combinations(layout.nodes, 2):
        assert x != other_x or abs(y - other_y) > 0.999
    for arrow in layout.arrows:
        assert layout.nodes.index(arrow[0]) in before[layout.nodes.index(arrow[-1])]
        assert all(b[0] == a[0] + 1 for a, b in pairwise(arrow))
        assert all(x != n[0] or abs(y - n[1]) > 0.69 for x, y in arrow[1:-1] for n in layout.nodes)


@pytest.mark.parametrize("cycle", [20, 2000])
def test_a_large_graph_is_split_with_every_task_drawn_once(cycle):
    tasks = random_tasks(random.Random(0), 120, density=0.03)
    problem = Problem(tasks, Goal.STATIONS, Limits(longest_cycle=cycle))
    page = graph_page(Evaluation(problem, run_method("helgeson-birnie", problem).plan))
    diagrams = [block for block in page.blocks if isinstance(block, Diagram)]
    assert len(diagrams) > 1
    assert sorted(node.label for one in diagrams for node in one.nodes) == sorted(problem.ids)
