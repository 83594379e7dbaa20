"""The sequencing planner, as the rest of the product sees it."""

from xlplanner.plan_table import PlanTable
from xlplanner.planner import Planner
from xlplanner.planners.sequencing import examples, tables
from xlplanner.planners.sequencing.assess import assess
from xlplanner.planners.sequencing.methods_page import with_methods_page
from xlplanner.planners.sequencing.plan_table import PLAN, read_plan
from xlplanner.planners.sequencing.read_problem import read_problem
from xlplanner.planners.sequencing.steering import STEERING
from xlplanner.planners.sequencing.words import results as words

_CLASSIC = (
    "largest-fractions",
    "goal-chasing",
    "two-step",
    "symmetric",
    "due-dates",
    "bdp",
    "milp",
)

PLANNER = Planner(
    name="sequencing",
    title=words.TITLE,
    about=words.ABOUT,
    declared=tables.SCHEMA,
    sheet_order=(tables.PRODUCTS_AS_SHOWN,),
    template=examples.TEMPLATE,
    examples=(examples.COMPONENTS, examples.RATES, examples.WORKLOADS),
    methods={
        "auto": f"{__package__}.auto",
        **{name: f"{__package__}.methods.{name.replace('-', '_')}" for name in _CLASSIC},
    },
    read_problem=read_problem,
    plan_table=PlanTable(PLAN, read_plan),
    assess=assess,
    steering=STEERING,
    add_details=with_methods_page,
)
