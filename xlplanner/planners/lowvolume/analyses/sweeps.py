"""Lead time, idle time and efficiency against the size of the crew, and against the workload gap.

Both pool the skills: any operator can do any task of the station.
"""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from xlplanner.planners.lowvolume.analyses.crews import peak_needs
from xlplanner.planners.lowvolume.analyses.results import Sweeps, Trial
from xlplanner.planners.lowvolume.evaluate import Evaluation, tidy
from xlplanner.planners.lowvolume.flow import flow_of, lead_times
from xlplanner.planners.lowvolume.line import Line
from xlplanner.planners.lowvolume.problem import TOLERANCE, Problem, Task
from xlplanner.planners.lowvolume.search.decomposition import in_this_order
from xlplanner.planners.lowvolume.search.schedules import Schedules
from xlplanner.solving.run import Run

Stations = tuple[tuple[Task, ...], ...]  # a model's tasks

_MOST_CREWS, _MOST_GAPS = 24, 7


def sweeps(problem: Problem, run: Run) -> Sweeps:
    pooled = _pooled(problem)
    line = Line(pooled)
    shortest = line.time(lead_times(flow_of(pooled, pooled.units, line.critical_paths))[-1])
    heaviest = max(pooled.demand, key=lambda model: _work(pooled.tasks[model]))
    sizes, shares = _crew_sizes(line), _shares_taken_off(pooled)
    trials = _Trials(run, len(sizes) + len(shares))
    crews: list[Trial] = []
    gaps: list[Trial] = []
    for size in sizes:
        if not trials.has_time:
            return Sweeps(crews, gaps, heaviest, False)
        stations = tuple(replace(station, crew=(size,)) for station in pooled.stations)
        crews.append(trials.run(size, replace(pooled, stations=stations)))
        if crews[-1].lead_time <= shortest + TOLERANCE:  # more operators could only stand idle
            break
    trials.left = len(shares)
    for share in shares:
        if not trials.has_time:
            return Sweeps(crews, gaps, heaviest, False)
        tasks = {model: _lighter(own, share) for model, own in pooled.tasks.items()}
        tasks[heaviest] = pooled.tasks[heaviest]
        gap = _gap(tasks, heaviest)
        if not gaps or gap != gaps[-1].value:
            gaps.append(trials.run(gap, replace(pooled, tasks=tasks)))
    return Sweeps(crews, gaps, heaviest, True)


class _Trials:
    """They share the time. One is begun only if there is as much left as the quickest took."""

    def __init__(self, run: Run, count: int) -> None:
        self._run, self.left = run, count
        self._seconds: list[float] = []

    @property
    def has_time(self) -> bool:
        return not self._run.is_over and self._run.remaining >= min(self._seconds, default=0)

    def run(self, value: float, problem: Problem) -> Trial:
        run, began, line = self._run.part(1 / (self.left + 1)), self._run.elapsed, Line(problem)
        schedules = Schedules(line, self._run)
        found = in_this_order(schedules, problem.units, run)
        timetable = line.timetable(problem.units, schedules.starts)
        plan = Evaluation(problem, line.plan(problem.units, timetable))
        trial = Trial(value, plan.lead_time, plan.labour, found.cost == found.bound)
        self.left -= 1
        self._seconds.append(run.elapsed - began)
        return trial


def _pooled(problem: Problem) -> Problem:
    stations = tuple(replace(one, crew=(sum(one.crew),)) for one in problem.stations)
    tasks = {
        model: tuple(
            tuple(replace(task, needs=(sum(task.needs),)) for task in own)
            for own in problem.tasks[model]
        )
        for model in problem.demand
    }
    return replace(problem, skills=("",), stations=stations, tasks=tasks)


def _crew_sizes(line: Line) -> list[int]:
    """From what the largest task needs to what would hold no task up."""
    jobs = line.distinct_jobs
    least = max(need for job in jobs for (need,) in job.needs)
    most = max(least, *(peak_needs(job)[0] for job in jobs))
    if most - least < _MOST_CREWS:
        return list(range(least, most + 1))
    growth = (most / least) ** (1 / (_MOST_CREWS - 1))  # one more matters most to a small crew
    return sorted({round(least * growth**step) for step in range(_MOST_CREWS)})


def _shares_taken_off(problem: Problem) -> Sequence[float]:
    return [at / (_MOST_GAPS - 1) for at in range(_MOST_GAPS)] if len(problem.demand) > 1 else []


def _lighter(stations: Stations, share: float) -> Stations:
    """Take off that share of the operators beyond each task's first, from the largest teams."""
    if not share:
        return stations
    teams = [(-task.needs[0], at) for at, task in enumerate(_each(stations))]
    heapq.heapify(teams)
    for _ in range(round(share * sum(max(0, -size - 1) for size, _ in teams))):
        heapq.heapreplace(teams, (teams[0][0] + 1, teams[0][1]))
    sizes = iter([-size for size, _ in sorted(teams, key=lambda team: team[1])])
    return tuple(tuple(replace(task, needs=(next(sizes),)) for task in own) for own in stations)


def _gap(tasks: Mapping[str, Stations], heaviest: str) -> float:
    others = fmean(_work(own) for model, own in tasks.items() if model != heaviest)
    return tidy(_work(tasks[heaviest]) - others)


def _work(stations: Stations) -> float:
    return sum(task.work for task in _each(stations))


def _each(stations: Stations) -> Iterator[Task]:
    return (task for own in stations for task in own)
