"""What to change when there is no plan. Every value that is offered has been planned with."""

import math
from collections.abc import Iterator, Sequence

from xlplanner.errors import Remark
from xlplanner.planners.staffing.dispatch import dispatch
from xlplanner.planners.staffing.no_plan.obstacles import obstacles
from xlplanner.planners.staffing.plan import Plan, Roster
from xlplanner.planners.staffing.problem import MOST_PERIODS, Problem
from xlplanner.planners.staffing.search.attempts import is_tiny, nearest
from xlplanner.planners.staffing.timing import Network
from xlplanner.planners.staffing.words import rules as words
from xlplanner.solving.conflicts import least_change
from xlplanner.solving.outcome import Outcome, Status
from xlplanner.solving.run import Run

_TRIAL_SHARE = 0.2  # of the time left


def without_plan(
    network: Network, run: Run, reasons: Sequence[Remark], closest: Roster | None = None
) -> Outcome[Plan]:
    """`reasons` prove that there is none. With no reasons, one was just not found."""
    remedies = _Remedies(network, run)
    if closest is None and network.fits:
        closest = nearest(network, run.part(1 / 3), is_tiny(network))
    offered = [*remedies.more_periods(), *remedies.more_overtime(), *_more_operators(closest)]
    if not reasons:
        return Outcome(Status.UNKNOWN, remarks=(Remark(words.NOT_FOUND), *offered))
    return Outcome(Status.INFEASIBLE, remarks=(*reasons, *offered))


def _more_operators(closest: Roster | None) -> Iterator[Remark]:
    if closest is None:
        return
    problem = closest.network.problem
    short = [(at, -spare) for at, spare in enumerate(closest.spare()) if spare < 0]
    for at, more in short:
        period, text = problem.periods[at], words.RAISE_ONE if len(short) == 1 else words.RAISE_SOME
        change = {"found": period.operators, "needed": period.operators + more}
        yield Remark(text(period=problem.number(at), count=len(short), **change), period.place)


class _Remedies:
    def __init__(self, network: Network, run: Run) -> None:
        self._problem, self._run, self._by_proof = network.problem, run, is_tiny(network)

    def more_periods(self) -> Iterator[Remark]:
        problem, count, run = self._problem, len(self._problem.periods), self._run.part(0.6)
        if (plain := dispatch(problem.extended(MOST_PERIODS - count))) is None:
            return
        ample = max(1, plain.times[-1] - count)
        more = least_change(lambda n: n == ample or self._works(problem.extended(n), run), ample)
        more = more or ample
        about = {"more": more, "total": count + more, "operators": problem.usual_operators}
        yield Remark(words.ADD_PERIODS(**about), problem.periods[-1].place)

    def more_overtime(self) -> Iterator[Remark]:
        """In whole hours, up to half as many again as the regular ones."""
        problem, labour, run = self._problem, self._problem.labour, self._run
        allowed = math.floor(labour.most_overtime)
        most = math.floor(labour.hours / 2) - allowed
        if most > 0 and (
            more := least_change(
                lambda n: self._works(problem.with_overtime(allowed + n), run), most
            )
        ):
            text = words.ALLOW_OVERTIME(found=labour.most_overtime, needed=allowed + more)
            yield Remark(text, labour.overtime_place)

    def _works(self, problem: Problem, run: Run) -> bool:
        if run.is_over or obstacles(network := Network(problem)):
            return False
        roster = nearest(network, run.part(_TRIAL_SHARE), self._by_proof)
        return roster is not None and not roster.lacking
