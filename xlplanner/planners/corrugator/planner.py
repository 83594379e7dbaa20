"""The corrugator planner, as the rest of the product sees it."""

from xlplanner.plan_table import PlanTable
from xlplanner.planner import Planner
from xlplanner.planners.corrugator import examples, plan_table, tables
from xlplanner.planners.corrugator.assess import assess
from xlplanner.planners.corrugator.plan import Plan
from xlplanner.planners.corrugator.problem import Problem
from xlplanner.planners.corrugator.reading.problem import read_problem
from xlplanner.planners.corrugator.schema import SCHEMA
from xlplanner.planners.corrugator.sheets.report import report_size
from xlplanner.planners.corrugator.steering import STEERING
from xlplanner.planners.corrugator.words import results as words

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
    report_size=report_size,
    steering=STEERING,
)
