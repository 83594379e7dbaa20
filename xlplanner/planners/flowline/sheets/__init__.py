"""Each study's results as a report."""

from xlplanner.planners.flowline.problem import Problem
from xlplanner.planners.flowline.problem.lanes import LaneBuffer
from xlplanner.planners.flowline.problem.line import LineStudy
from xlplanner.planners.flowline.problem.shop import Shop

_CELLS_A_STATION, _CELLS_A_MODEL = 40, 10
_CELLS_OF_THE_GANTTS = 20_000  # at most, however busy the shop is


def report_size(problem: Problem) -> int:
    """In cells. Scheduling an operation takes about as long as writing one."""
    match problem:
        case LineStudy():
            return _CELLS_A_STATION * len(problem.line.stations)
        case Shop():
            operations = problem.most_operations
            return operations + min(_CELLS_OF_THE_GANTTS, 10 * operations)
        case LaneBuffer():
            return _CELLS_A_MODEL * len(problem.models)
