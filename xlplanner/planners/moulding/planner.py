"""The moulding planner, as the rest of the product sees it."""

from xlplanner.plan_table import PlanTable
from xlplanner.planner import Planner
from xlplanner.planners.moulding import examples, tables
from xlplanner.planners.moulding.assess import assess
from xlplanner.planners.moulding.plan_table import PLAN, read_plan
from xlplanner.planners.moulding.reading.problem import read_problem
from xlplanner.planners.moulding.schema import SCHEMA
from xlplanner.planners.moulding.sheets.report import report_size
from xlplanner.planners.moulding.steering import STEERING
from xlplanner.planners.moulding.words import results as words

PLANNER = Planner(
    name="moulding",
    title=words.TITLE,
    about=words.ABOUT,
    declared=SCHEMA,
    sheet_order=(
        tables.ORDERS,
        tables.LINES,
        tables.RUNNING,
        tables.STOPS,
        tables.COLOURS,
        tables.TONES,
        tables.SPECIAL,
        tables.PRODUCTS,
    ),
    template=examples.TEMPLATE,
    examples=(examples.PLANT, examples.TWO_PRODUCTS),
    methods={
        "auto": "xlplanner.planners.moulding.auto",
        "two-phase": "xlplanner.planners.moulding.methods.two_phase",
    },
    read_problem=read_problem,
    plan_table=PlanTable(PLAN, read_plan),
    assess=assess,
    report_size=report_size,
    steering=STEERING,
)
