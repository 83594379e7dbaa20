"""An evaluated sequence as JSON rows and figures."""

from functools import partial

from xlplanner.planner import Assessment
from xlplanner.planners.sequencing.criteria import SDM, SDQ, SDR
from xlplanner.planners.sequencing.evaluate import Evaluation
from xlplanner.planners.sequencing.problem import Plan, Problem
from xlplanner.planners.sequencing.sheets.report import report


def assess(problem: Problem, plan: Plan) -> Assessment:
    evaluation = Evaluation(problem, plan)
    kpis = {
        **{criterion.key: evaluation.cost(criterion) for criterion in (SDQ, SDR, SDM)},
        "largest_deviation": evaluation.largest_deviation,
        "criterion": problem.criterion.key,
        "levelled": "components" if problem.levels_components else "products",
        "units": problem.units,
        **evaluation.numbered,
    }
    placed = zip(evaluation.positions.tolist(), evaluation.order.tolist(), strict=True)
    rows = [
        {
            "position": position + 1,
            "product": problem.products[product].name,
            "serial": evaluation.serial(step),
        }
        for step, (position, product) in enumerate(placed)
    ]
    return Assessment(
        objective=evaluation.objective,
        kpis=kpis,
        rows=rows,
        broken=evaluation.broken,
        missed=(),
        alert=None,
        warnings=(),
        report=partial(report, evaluation),
    )
