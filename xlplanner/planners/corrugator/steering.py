"""How a corrugator plan is pinned, frozen and planned again."""

from dataclasses import replace

from xlplanner.planners.corrugator import pins, tables
from xlplanner.planners.corrugator.plan import Plan
from xlplanner.planners.corrugator.plan_table import item_of
from xlplanner.planners.corrugator.problem import Problem
from xlplanner.planners.corrugator.rules import LEEWAY
from xlplanner.planners.corrugator.words import results as words
from xlplanner.steering import Freezing, Steering
from xlplanner.tables import units

STEERING = Steering[Problem, Plan](
    item=words.JOB,
    where=tables.MACHINE,
    item_of=item_of,
    decisions=pins.decisions,
    conflicts=pins.conflicts,
    guide=lambda problem, guidance: replace(problem, guidance=guidance),
    move_price_help=words.MOVE_PRICE_HELP,
    freezing=Freezing(words.FREEZE_HELP, units.HOURS, size=60),
    tolerance=LEEWAY,
)
