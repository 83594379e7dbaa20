"""A peer: moulding as one CP-SAT routing model, for one product whose lines are all running."""

import math
from itertools import pairwise

from ortools.sat.python import cp_model

from xlplanner.planners.moulding.dispatch import best_dispatch
from xlplanner.planners.moulding.plan import Plan, Sequences, timetable
from xlplanner.planners.moulding.problem import Line, Lot, Problem, Stop


def solve(problem: Problem, seconds: float, workers: int = 2) -> Plan | None:
    """It is hinted with the plan by due date that the product's own methods start from."""
    (shop,) = problem.shops
    lines = [line for line in shop.lines if line.running]
    model = _Model(problem, lines, round(shop.weight_with(len(lines))))
    model.hint(best_dispatch(problem, shop, lines))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    solver.parameters.cp_model_presolve = False  # with it, the plan for 250 orders is worse
    if solver.solve(model.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return timetable(problem, model.sequences(solver))


class _Model:
    """Minutes are whole, with durations rounded up."""

    def __init__(self, problem: Problem, lines: list[Line], weight: int) -> None:
        self.model = model = cp_model.CpModel()
        self._problem, self._lines = problem, lines
        jobs: list[Lot | Stop] = [*problem.shops[0].lots, *(s for x in lines for s in x.stops)]
        latest = math.ceil(max(sum(map(line.minutes, jobs)) for line in lines) + problem.horizon)
        self._line = {node: model.new_int_var(0, len(lines) - 1, "") for node in (*lines, *jobs)}
        self._end = {node: model.new_int_var(0, latest, "") for node in (*lines, *jobs)}
        self._minutes = {job: model.new_int_var(0, latest, "") for job in jobs}
        for number, line in enumerate(lines):
            model.add(self._end[line] == math.ceil(line.free_at))
            for node in (line, *line.stops):
                model.add(self._line[node] == number)
        for job in jobs:
            durations = [math.ceil(line.minutes(job)) for line in lines]
            model.add_element(self._line[job], durations, self._minutes[job])
            if isinstance(job, Stop):
                start = self._end[job] - self._minutes[job]
                model.add_linear_constraint(start, math.ceil(job.earliest), int(job.latest))
            else:
                model.add(self._end[job] <= int(min(latest, problem.deadline(job))))

        numbers = {node: number for number, node in enumerate(self._end, 1)}
        self._follows = {
            (a, b): model.new_bool_var("") for a in numbers for b in jobs if a is not b
        }
        self._is_last = {node: model.new_bool_var("") for node in numbers}
        for (before, after), follows in self._follows.items():
            ready = self._end[before] + self._changeover(before, after) + self._minutes[after]
            model.add(self._end[after] >= ready).only_enforce_if(follows)
            model.add(self._line[after] == self._line[before]).only_enforce_if(follows)
        model.add_multiple_circuit(
            [(0, numbers[line], True) for line in lines]
            + [(numbers[a], numbers[b], follows) for (a, b), follows in self._follows.items()]
            + [(numbers[node], 0, is_last) for node, is_last in self._is_last.items()]
        )
        changeovers = sum(self._changeover(*pair) * arc for pair, arc in self._follows.items())
        model.minimize(sum(self._end.values()) + weight * changeovers)

    def _changeover(self, before: Line | Lot | Stop, after: Lot | Stop) -> int:
        article = before.set_up_for if isinstance(before, Line) else before.article
        return math.ceil(self._problem.changeovers.between(article, after.article))

    def hint(self, sequences: Sequences) -> None:
        routes = [[line, *sequences[line]] for line in self._lines]
        pairs, lasts = {p for r in routes for p in pairwise(r)}, {r[-1] for r in routes}
        for pair, follows in self._follows.items():
            self.model.add_hint(follows, pair in pairs)
        for node, is_last in self._is_last.items():
            self.model.add_hint(is_last, node in lasts)
        for number, (line, route) in enumerate(zip(self._lines, routes, strict=True)):
            end = math.ceil(line.free_at)
            self.model.add_hint(self._end[line], end)
            self.model.add_hint(self._line[line], number)
            for before, job in pairwise(route):
                earliest = math.ceil(job.earliest) if isinstance(job, Stop) else 0
                minutes = math.ceil(line.minutes(job))
                end = max(end + self._changeover(before, job), earliest) + minutes
                for variables, value in (
                    (self._line, number),
                    (self._minutes, minutes),
                    (self._end, end),
                ):
                    self.model.add_hint(variables[job], value)

    def sequences(self, solver: cp_model.CpSolver) -> Sequences:
        sequences: dict[Line, list[Lot | Stop]] = {line: [] for line in self._lines}
        for job in sorted(self._minutes, key=lambda job: solver.value(self._end[job])):
            sequences[self._lines[solver.value(self._line[job])]].append(job)
        return sequences
