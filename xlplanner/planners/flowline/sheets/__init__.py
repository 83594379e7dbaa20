"""Each study's results as a report."""

from xlplanner.planners.flowline.problem import Problem
from xlplanner.planners.flowline.problem.lanes import LaneBuffer
from xlplanner.planners.flowline.problem.line import LineStudy
from xlplanner.planners.flowline.problem.shop import Shop

_CELLS_A_STATION, _CELLS_A_MODEL, _CELLS_AN_OPERATION = 40, 10, 2
_GANTT_CELLS_AN_OPERATION, _MOST_GANTT_CELLS = 10, 30_000


def report_size(problem: Problem) -> int:
    """In cells. The proposal and its rivals are all scheduled, and that time is counted too."""
    match problem:
        case LineStudy():
            return _CELLS_A_STATION * len(problem.line.stations)
        case Shop():
            operations = problem.most_operations
            gantts = min(_MOST_GANTT_CELLS, _GANTT_CELLS_AN_OPERATION * operations)
            return _CELLS_AN_OPERATION * operations + gantts
        case LaneBuffer():
            return _CELLS_A_MODEL * len(problem.models)
