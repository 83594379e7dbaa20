"""The low-volume planner, as the rest of the product sees it."""

from xlplanner.plan_table import PlanTable
from xlplanner.planner import Planner
from xlplanner.planners.lowvolume import examples, pins, plan_table, tables
from xlplanner.planners.lowvolume.assess import assess
from xlplanner.planners.lowvolume.reading.problem import read_problem
from xlplanner.planners.lowvolume.report.analyses import add_analysis
from xlplanner.planners.lowvolume.words import inputs as input_words
from xlplanner.planners.lowvolume.words import results as words
from xlplanner.steering import Freezing, Steering

PLANNER = Planner(
    name="lowvolume",
    title=words.TITLE,
    about=words.ABOUT,
    declared=tables.SCHEMA,
    sheet_order=(tables.TASKS_SHEET, tables.STATIONS_SHEET, tables.UNITS),
    template=examples.TEMPLATE,
    examples=(examples.LINE, examples.STATION),
    methods={
        "auto": "xlplanner.planners.lowvolume.auto",
        "milp": "xlplanner.planners.lowvolume.methods.milp",
    },
    read_problem=read_problem,
    plan_table=PlanTable(plan_table.PLAN, plan_table.read_plan),
    assess=assess,
    steering=Steering(
        item=words.UNIT_AND_TASK,
        where=None,
        item_of=plan_table.item_of,
        decisions=pins.decisions,
        conflicts=pins.conflicts,
        guide=pins.guide,
        move_price_help=input_words.MOVE_PRICE_HELP,
        freezing=Freezing(input_words.FREEZE_HELP),
    ),
    add_details=add_analysis,
)
