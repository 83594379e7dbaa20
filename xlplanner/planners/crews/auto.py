"""The default method: annealing for each size of crew, true bounds, and proofs on small days."""

from dataclasses import replace
from importlib import import_module

from xlplanner.errors import Remark
from xlplanner.planners.crews.counting import Counted, Schedule
from xlplanner.planners.crews.days import DayOutcome, Option, day_by_day
from xlplanner.planners.crews.problem import Day, Plan, Problem, Task
from xlplanner.planners.crews.search.blocks import Blocks
from xlplanner.planners.crews.search.bounds import Bounds
from xlplanner.planners.crews.search.sizes import Sizes
from xlplanner.planners.crews.search.walker import DayWalker
from xlplanner.planners.crews.search.walks import tidied
from xlplanner.planners.crews.windows import clashes
from xlplanner.planners.crews.words import rules as words
from xlplanner.solving.kernels import announcing_compilation
from xlplanner.solving.outcome import Outcome, Status
from xlplanner.solving.run import Listener, Run

MOST_PROVEN = 20  # tasks in a day
_MOST_ASKED = 30  # tasks in a day for which CP-SAT is asked for any plan, if annealing has none
_PROOF_EFFORT = 4.0  # in CP-SAT's measure: about twice as many seconds
_TIDYING_SECONDS_PER_TASK = 0.0004
_EXACT = "xlplanner.planners.crews.search.exact"


def warm_up(problem: Problem, listener: Listener) -> None:
    blocks = Blocks(Day("", (Task("", "", 0, 1, 1, 0, 1),), [[0]]))
    with announcing_compilation(listener):
        DayWalker(blocks, 1, 0.0).start(blocks.solution(Schedule([0], [()])), (0,))
    if any(len(day.tasks) <= MOST_PROVEN for day in problem.days):
        import_module(_EXACT)


def solve(problem: Problem, run: Run) -> Outcome[Plan]:
    return day_by_day(problem, run, _solve_day)


def _solve_day(problem: Problem, day: Day, run: Run) -> DayOutcome:
    counted = Counted.of(problem, day)
    if clash := next(clashes(counted.day), None):  # by less than the reader tells apart
        task = day.tasks[clash.tasks[-1]]
        remark = Remark(words.JUST_MISSES(task=task.item), task.pin_cell or task.cell)
        return DayOutcome(Status.INFEASIBLE, remarks=[remark])
    tidying = min(run.remaining / 4, _TIDYING_SECONDS_PER_TASK * len(day.tasks))
    return _DaySearch(counted).outcome(replace(run, reserve=run.reserve + tidying))


class _DaySearch:
    def __init__(self, counted: Counted) -> None:
        self._counted, self._problem, self._count = counted, counted.problem, len(counted.day.tasks)
        self._bounds = Bounds(counted)
        self._sizes = Sizes(counted, self._bounds)
        self._fewest = self._bounds.people  # as far as is proven
        self._seats = sum(task.people for task in counted.day.tasks)

    def outcome(self, run: Run) -> DayOutcome:
        sizes, crew = self._sizes, self._problem.crew
        bound = self._bounds.cost(self._fewest, run.part(0.05))
        searching = run.part(0.5) if self._count <= MOST_PROVEN else run
        sizes.find_first(searching.part(0.5))
        sizes.narrow(searching.part(0.2))
        if not crew:
            sizes.balance(searching.part(0.25))
        sizes.squeeze(searching.part(0.7 if crew else 0.35))
        if not sizes.best and (failure := self._last_resort(run)):
            return failure
        sizes.polish(searching.part(0.7))
        sizes.survey(searching)
        is_proven = self._counted.cost(self._best()) <= bound * (1 + 1e-12) or self._prove(run)
        if self._fewest > self._bounds.people:
            bound = max(bound, self._bounds.cost(self._fewest, run))
        best = tidied(self._counted.day, self._best())
        sizes.record(best)
        cost = self._counted.cost(best)
        return DayOutcome(
            Status.OPTIMAL if is_proven else Status.FEASIBLE,
            self._counted.plan(best),
            cost if is_proven else min(cost, bound),
            self._fewest,
            [self._option(one, one.people == best.people) for one in sizes.trade_off()],
        )

    def _best(self) -> Schedule:
        assert self._sizes.best is not None
        return self._sizes.best

    def _prove(self, run: Run) -> bool:
        """Ask CP-SAT for a better plan with each size of crew that the bounds leave a chance."""
        if self._count > MOST_PROVEN:
            return False
        from xlplanner.planners.crews.search.exact import any_plan, better_plan

        crew, effort = self._problem.crew, _PROOF_EFFORT
        for people in [] if crew else range(self._fewest, self._sizes.smallest or 0):
            answer = any_plan(self._counted, people, run, effort / 2)
            self._sizes.record(answer.schedule)
            if answer.schedule or not answer.is_proven:
                break
            self._fewest, effort = people + 1, max(0, effort - answer.effort)
        for people in [min(crew, self._seats)] if crew else range(self._fewest, self._seats + 1):
            if self._sizes.could_pay(people):
                answer = better_plan(self._counted, people, self._best(), run, effort)
                self._sizes.record(answer.schedule)
                effort = max(0, effort - answer.effort)
                if not answer.is_proven:
                    return False
        return True

    def _last_resort(self, run: Run) -> DayOutcome | None:
        """Annealing found no plan. None if CP-SAT does; otherwise, what stands in the way."""
        from xlplanner.planners.crews.search import exact, obstacles

        counted, crew = self._counted, self._problem.crew
        if crew and crew < self._bounds.people:
            reasons = obstacles.too_much_work(counted, self._bounds, crew)
        else:
            is_known = False
            if self._count <= _MOST_ASKED:
                most = crew or self._seats
                schedule, is_known, _ = exact.any_plan(counted, most, run.part(0.5), _PROOF_EFFORT)
                self._sizes.record(schedule)
                if schedule:
                    return None
            reasons = obstacles.proven_conflict(counted, run.part(0.5), is_known)
        status = Status.INFEASIBLE if reasons else Status.UNKNOWN
        return DayOutcome(status, remarks=[*reasons, *self._remedy(bool(reasons), run)])

    def _remedy(self, is_impossible: bool, run: Run) -> list[Remark]:
        crew, place = self._problem.crew, self._problem.crew_cell
        fewest = max(self._bounds.people, (crew or 0) + is_impossible)
        self._sizes.lower(fewest, run)
        if crew and (enough := self._sizes.smallest):
            text = words.CREW_NEEDED if enough == fewest else words.CREW_THAT_WORKS
            return [Remark(text(enough=enough, fewest=fewest), place)]
        cells = [*dict.fromkeys(task.pin_cell for task in self._counted.day.tasks if task.pin_cell)]
        return (
            [Remark(words.PINS_INVOLVED(cells=cells), cells[0])]
            if cells and not is_impossible
            else []
        )

    def _option(self, schedule: Schedule, is_chosen: bool) -> Option:
        counted, problem = self._counted, replace(self._problem, crew=None)
        ends = (
            s + task.duration for s, task in zip(schedule.starts, counted.day.tasks, strict=True)
        )
        starts, last_end = counted.minutes(sum(schedule.starts)), counted.minutes(max(ends))
        objective = problem.cost(schedule.people, starts)
        return Option(counted.day.name, schedule.people, starts, last_end, objective, is_chosen)
