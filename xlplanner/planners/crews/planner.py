"""The crews planner, as the rest of the product sees it."""

from xlplanner.plan_table import PlanTable
from xlplanner.planner import Planner
from xlplanner.planners.crews import examples, tables
from xlplanner.planners.crews.assess import assess
from xlplanner.planners.crews.plan_table import PLAN, read_plan
from xlplanner.planners.crews.reading.problem import read_problem
from xlplanner.planners.crews.schema import SCHEMA
from xlplanner.planners.crews.sheets.report import report_size
from xlplanner.planners.crews.sheets.trade_off import add_details
from xlplanner.planners.crews.steering import STEERING
from xlplanner.planners.crews.words import results as words

PLANNER = Planner(
    name="crews",
    title=words.TITLE,
    about=words.ABOUT,
    declared=SCHEMA,
    sheet_order=(tables.TASKS, tables.TRAVEL),
    template=examples.TEMPLATE,
    examples=(examples.SHIFT, examples.THREE_DAYS),
    methods={
        "auto": "xlplanner.planners.crews.auto",
        "milp": "xlplanner.planners.crews.methods.milp",
    },
    read_problem=read_problem,
    plan_table=PlanTable(PLAN, read_plan),
    assess=assess,
    report_size=report_size,
    steering=STEERING,
    add_details=add_details,
)
