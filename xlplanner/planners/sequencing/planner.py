"""The sequencing planner, as the rest of the product sees it."""

from xlplanner.plan_table import PlanTable
from xlplanner.planner import Planner
from xlplanner.planners.sequencing import examples
from xlplanner.planners.sequencing.assess import assess
from xlplanner.planners.sequencing.plan_table import PLAN, read_plan
from xlplanner.planners.sequencing.reading.problem import read_problem
from xlplanner.planners.sequencing.schema import SCHEMA
from xlplanner.planners.sequencing.sheets.methods import with_methods_page
from xlplanner.planners.sequencing.sheets.report import report_size
from xlplanner.planners.sequencing.steering import STEERING
from xlplanner.planners.sequencing.tables import PRODUCTS_AS_SHOWN
from xlplanner.planners.sequencing.words import results as words

_RULES = ("largest-fractions", "goal-chasing", "two-step", "symmetric", "due-dates")

PLANNER = Planner(
    name="sequencing",
    title=words.TITLE,
    about=words.ABOUT,
    declared=SCHEMA,
    sheet_order=(PRODUCTS_AS_SHOWN,),
    template=examples.TEMPLATE,
    examples=(examples.COMPONENTS, examples.RATES, examples.WORKLOADS),
    methods={
        "auto": "xlplanner.planners.sequencing.auto",
        **dict.fromkeys(_RULES, "xlplanner.planners.sequencing.methods.by_rule"),
        "bdp": "xlplanner.planners.sequencing.methods.bdp",
        "milp": "xlplanner.planners.sequencing.methods.milp",
    },
    read_problem=read_problem,
    plan_table=PlanTable(PLAN, read_plan),
    assess=assess,
    report_size=report_size,
    steering=STEERING,
    add_details=with_methods_page,
)
