"""A quick front of crews against lead time: operators are added wherever they gain most."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from xlplanner.planners.lowvolume.analyses.results import Point
from xlplanner.planners.lowvolume.dispatch import quick_schedule
from xlplanner.planners.lowvolume.flow import flow_of
from xlplanner.planners.lowvolume.line import Job, Line
from xlplanner.solving.run import Run

Crew = tuple[int, ...]


@dataclass(frozen=True)
class _Staffed:
    """One station under some crew."""

    crew: Crew
    lengths: dict[str, int]  # by model


def peak_needs(job: Job) -> Crew:
    """The crew that lets every task start as soon as its predecessors end."""
    peaks = []
    for skill in range(len(job.crew)):
        changes: dict[int, int] = defaultdict(int)
        for head, duration, needs in zip(job.heads, job.durations, job.needs, strict=True):
            changes[head] += needs[skill]
            changes[head + duration] -= needs[skill]
        peaks.append(max(accumulate(changes[time] for time in sorted(changes)), default=0))
    return tuple(peaks)


def crew_range(line: Line, station: int) -> tuple[Crew, Crew]:
    """The smallest crew that can do every task of the station, and one that holds none up."""
    jobs = [own[station] for own in line.jobs.values()]
    needs = [(0,) * len(line.problem.skills), *(needs for job in jobs for needs in job.needs)]
    least = tuple(map(max, zip(*needs, strict=True)))
    return least, tuple(map(max, least, *map(peak_needs, jobs)))


def quick_points(line: Line, run: Run) -> Iterator[Point]:
    """Both ends always, and as many between them as the time allows. Lead times are in ticks."""
    problem, stations = line.problem, range(len(line.problem.stations))
    ranges = [crew_range(line, at) for at in stations]
    fastest = flow_of(problem, problem.units, line.critical_paths)[-1][-1].finishes
    yield Point(fastest, tuple(most for _, most in ranges))

    now = [_staffed(line, at, ranges[at][0]) for at in stations]
    larger: dict[int, _Staffed | None] = {}
    while True:
        lengths = {model: [one.lengths[model] for one in now] for model in line.jobs}
        last = flow_of(problem, problem.units, lengths)[-1][-1]
        yield Point(last.finishes, tuple(one.crew for one in now))
        gains: dict[int, float] = defaultdict(float)
        for visit in last.chain():
            if run.is_over or last.finishes == fastest:
                return
            at, model = visit.station, visit.unit.model
            if at not in larger:
                larger[at] = _next_crew(line, at, now[at], ranges[at][1], run)
            if step := larger[at]:
                added = sum(step.crew) - sum(now[at].crew)
                gains[at] += (now[at].lengths[model] - step.lengths[model]) / added
        if not gains:
            return
        at = max(gains, key=gains.__getitem__)
        now[at] = larger.pop(at) or now[at]


def _next_crew(line: Line, station: int, now: _Staffed, most: Crew, run: Run) -> _Staffed | None:
    """One more operator of the skill that helps most or, failing that, more of every skill."""

    def total(one: _Staffed) -> int:
        return sum(one.lengths.values())

    crew = now.crew
    while crew != most and not run.is_over:
        short = [skill for skill, count in enumerate(crew) if count < most[skill]]
        options = (_staffed(line, station, _with_more(crew, [skill])) for skill in short)
        if total(best := min(options, key=total)) < total(now):
            return best
        crew = _with_more(crew, short)
        if len(short) > 1 and total(best := _staffed(line, station, crew)) < total(now):
            return best
    return None


def _with_more(crew: Crew, skills: Sequence[int]) -> Crew:
    return tuple(count + (skill in skills) for skill, count in enumerate(crew))


def _staffed(line: Line, station: int, crew: Crew) -> _Staffed:
    jobs = {model: replace(own[station], crew=crew) for model, own in line.jobs.items()}
    return _Staffed(crew, {model: job.end(quick_schedule(job)) for model, job in jobs.items()})
