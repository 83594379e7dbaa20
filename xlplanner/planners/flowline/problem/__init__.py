"""The three studies, and what each finds. Times are in minutes throughout."""

from xlplanner.planners.flowline.problem.lanes import LaneBuffer, Trials
from xlplanner.planners.flowline.problem.line import LineResults, LineStudy
from xlplanner.planners.flowline.problem.shop import Releases, Shop

HOUR = 60

Problem = LineStudy | Shop | LaneBuffer
Plan = LineResults | Releases | Trials
