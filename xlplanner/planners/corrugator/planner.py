"""The corrugator planner, as the rest of the product sees it."""

from dataclasses import replace

from xlplanner.plan_table import PlanTable
from xlplanner.planner import Planner
from xlplanner.planners.corrugator import examples, pins, plan_table, tables
from xlplanner.planners.corrugator.assess import assess
from xlplanner.planners.corrugator.plan import Plan
from xlplanner.planners.corrugator.problem import Problem
from xlplanner.planners.corrugator.read_problem import read_problem
from xlplanner.planners.corrugator.rules import LEEWAY
from xlplanner.planners.corrugator.settings import SCHEMA
from xlplanner.planners.corrugator.words import results as words
from xlplanner.steering import Freezing, Steering
from xlplanner.tables import units

PLANNER = Planner[Problem, Plan](
    name="corrugator",
    title=words.TITLE,
    about=words.ABOUT,
    declared=SCHEMA,
    sheet_order=(tables.ORDERS, tables.MACHINES, tables.ALLOWANCES, tables.SHIFTS, tables.CLOSURES),
    template=examples.TEMPLATE,
    examples=(examples.SCHEDULE, examples.TRIM),
    methods={
        "auto": "xlplanner.planners.corrugator.auto",
        "initial": "xlplanner.planners.corrugator.methods.initial",
        "annealing": "xlplanner.planners.corrugator.methods.annealing",
    },
    read_problem=read_problem,
    plan_table=PlanTable(plan_table.PLAN, plan_table.read_plan),
    assess=assess,
    steering=Steering(
        item=words.JOB,
        where=words.MACHINE,
        item_of=plan_table.item_of,
        decisions=pins.decisions,
        conflicts=pins.conflicts,
        guide=lambda problem, guidance: replace(problem, guidance=guidance),
        move_price_help=words.MOVE_PRICE_HELP,
        freezing=Freezing(words.FREEZE_HELP, units.HOURS, size=60),
        tolerance=LEEWAY,
    ),
)
