"""The whole trim. Grades share nothing but the time."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from xlplanner.planners.corrugator.plan import Job
from xlplanner.planners.corrugator.problem import Grade, Order, Problem, Trim
from xlplanner.planners.corrugator.search.trim.grade import GradeTrim
from xlplanner.planners.corrugator.search.trim.haste import NO_HASTE, Haste
from xlplanner.solving.run import Run

_PATIENCE = 2  # sweeps over a grade's orders without a gain
_LONGEST_MODEL = 0.5  # of the time left


@dataclass(frozen=True)
class Combined:
    runs: list[Job]
    bound: float
    area_bound: float


def combine(
    problem: Problem, trim: Trim, run: Run, haste: Haste = NO_HASTE, known: Sequence[Job] = ()
) -> Combined:
    """With `haste` the bounds hold only for trims that keep to it. `known` is a trim to mend."""
    by_grade: dict[Grade, list[Order]] = {}
    for order in problem.orders:
        by_grade.setdefault(order.grade, []).append(order)
    grades = [GradeTrim(problem, trim, own, haste) for own in sorted(by_grade.values(), key=len)]
    for grade in grades:
        grade.mend(known, run)
    for grade in grades:
        grade.start(run)
    for grade in grades:
        grade.drop_rolls(run)
    _improve([grade for grade in grades if not grade.is_proven], run)
    for at, grade in enumerate(grades):
        if not run.is_over:
            grade.prove(run.part(1 / (len(grades) - at)))
    return Combined(
        [one for grade in grades for one in grade.runs],
        sum(grade.bound for grade in grades),
        sum(grade.area_bound for grade in grades),
    )


def _improve(grades: list[GradeTrim], run: Run) -> None:
    """Sweep after sweep, each grade with as many models as it takes to see all its orders."""
    chance, idle = Random(run.seed), dict.fromkeys(grades, 0)
    while idle:
        turns = [grade for grade in idle for _ in range(grade.models_to_cover)]
        chance.shuffle(turns)
        gained = set()
        for grade in turns:
            if run.is_over:
                return
            if grade.redo_some(chance, run.part(_LONGEST_MODEL)):
                gained.add(grade)
        idle = {grade: 0 if grade in gained else sweeps + 1 for grade, sweeps in idle.items()}
        idle = {
            grade: sweeps
            for grade, sweeps in idle.items()
            # A model of all of a grade's orders would only be the same again.
            if sweeps < (_PATIENCE if grade.models_to_cover > 1 else 1)
        }
