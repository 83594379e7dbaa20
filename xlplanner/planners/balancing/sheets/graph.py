"""The precedence graph, coloured by station, in as many charts as it takes to be readable."""

from collections.abc import Iterator, Mapping, Sequence

from xlplanner.planners.balancing.evaluate import Evaluation
from xlplanner.planners.balancing.problem import Problem, Task
from xlplanner.planners.balancing.sheets.graph_layout import Layout, lay_out
from xlplanner.planners.balancing.words import results as words
from xlplanner.report import style
from xlplanner.report.model import Block, Diagram, Node, Note, Page, Paint, Tone

_COLUMNS, _ROWS, _NODES_IN_A_COLUMN = 22, 14, 10
_TASKS_IN_A_CHART, _STATIONS_IN_A_CHART, _MOST_CHARTS = 70, 12, 16
_WIDEST_LABEL = 34  # pixels, in the sheets' font

Placed = Sequence[tuple[int, Task]]  # each with its station


def numbers_for_long_names(problem: Problem) -> dict[str, int]:
    """Empty if every name fits in a node."""
    if all(style.text_width(task) <= _WIDEST_LABEL for task in problem.ids):
        return {}
    return {task: number for number, task in enumerate(problem.ids, 1)}


def station_colour(station: int) -> str:
    """The colours come round again after as many stations as a chart shows."""
    return style.colour_number((station - 1) % _STATIONS_IN_A_CHART)


def graph_page(plan: Evaluation) -> Page:
    placed = [(station.number, task) for station in plan.stations for task in station.tasks]
    rank = {task.id: at for at, task in enumerate(plan.problem.ordered)}
    numbers, sections = numbers_for_long_names(plan.problem), list(_sections(placed, rank))
    notes = [words.GRAPH_NUMBERED(sheet=words.PLAN)] if numbers else []
    if len(sections) > 1:
        notes.append(words.GRAPH_IN_PARTS(sheet=words.PLAN))
    if (drawn := sum(len(section) for section, _ in sections)) < len(placed):
        notes.append(words.GRAPH_CUT(count=drawn))
    blocks: list[Block] = [Note(text, Tone.QUIET) for text in notes]
    blocks += [_diagram(*section, numbers, len(sections) == 1) for section in sections]
    return Page("graph", words.GRAPH, words.GRAPH_TITLE, blocks)


def _sections(placed: Placed, rank: Mapping[str, int]) -> Iterator[tuple[Placed, Layout]]:
    """Runs of whole stations that fit in a chart. Only a station too large for one is split."""
    for _ in range(_MOST_CHARTS):
        if not placed:
            return
        ends = [at for at in range(1, len(placed)) if placed[at][0] != placed[at - 1][0]]
        ends = [end for end in (*ends, len(placed)) if end <= _TASKS_IN_A_CHART]
        ends = ends[:_STATIONS_IN_A_CHART]
        parts = range(1, ends[0] if ends else min(len(placed), _TASKS_IN_A_CHART), 6)
        for end in reversed([*parts, *ends]):
            section = sorted(placed[:end], key=lambda pair: rank[pair[1].id])
            number = {task.id: at for at, (_, task) in enumerate(section)}
            before = [[number[p] for p in task.predecessors if p in number] for _, task in section]
            layout = lay_out(before, _NODES_IN_A_COLUMN)
            if layout.size[0] <= _COLUMNS and layout.size[1] <= _ROWS:
                break
        yield section, layout
        placed = placed[end:]


def _diagram(section: Placed, layout: Layout, numbers: Mapping[str, int], is_all: bool) -> Diagram:
    spots = sorted(zip(section, layout.nodes, strict=True), key=lambda pair: pair[0][0])
    nodes = [
        Node(
            *spot,
            str(numbers.get(task.id, task.id)),
            Paint(words.STATION_NUMBER(number=station), station_colour(station)),
        )
        for (station, task), spot in spots
    ]
    first, last = spots[0][0][0], spots[-1][0][0]
    title = words.GRAPH_OF_ONE if first == last else words.GRAPH_PART
    return Diagram(
        words.GRAPH_CHART if is_all else title(first=first, last=last), nodes, layout.arrows
    )
