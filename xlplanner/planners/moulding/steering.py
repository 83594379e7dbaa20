"""How moulding's plans are pinned, frozen and planned again."""

from dataclasses import replace

from xlplanner.planners.moulding.evaluate import Evaluation
from xlplanner.planners.moulding.pinning.conflicts import conflicts
from xlplanner.planners.moulding.pinning.freezing import delay
from xlplanner.planners.moulding.pinning.items import decisions
from xlplanner.planners.moulding.plan import Plan
from xlplanner.planners.moulding.problem import Problem
from xlplanner.planners.moulding.words import results as names
from xlplanner.planners.moulding.words import steering as words
from xlplanner.steering import Freezing, Steering
from xlplanner.tables import units


def _uncapped_lines(problem: Problem, plan: Plan) -> float:
    """With no cap, a plan on fewer lines is the better one whatever its objective."""
    evaluation = Evaluation(problem, plan)
    return sum(evaluation.lines_used(shop) for shop in problem.shops if not shop.max_lines)


STEERING = Steering[Problem, Plan](
    item=names.ORDER,
    where=names.LINE,
    item_of=None,
    decisions=decisions,
    conflicts=conflicts,
    guide=lambda problem, guidance: replace(problem, guidance=guidance),
    move_price_help=words.MOVE_PRICE_HELP,
    freezing=Freezing(words.FREEZE_HELP, units.HOURS, size=60, delay=delay),
    tolerance=0.5,
    priority=_uncapped_lines,
)
