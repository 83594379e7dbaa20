"""An evaluated plan as a report."""

from collections.abc import Iterator, Mapping, Sequence

from xlplanner.catalogue import Text, shared
from xlplanner.plan_table import PLAN_ROLE
from xlplanner.planners.crews.evaluate import DayEvaluation, Evaluation, Job, Stop, TimeUse
from xlplanner.planners.crews.first_fit import first_fit
from xlplanner.planners.crews.plan_table import shown
from xlplanner.planners.crews.problem import Problem, Task, called
from xlplanner.planners.crews.sheets.charts import DayCharts, on_day
from xlplanner.planners.crews.words import results as words
from xlplanner.report import model
from xlplanner.report.model import Block, Column, Entry, Figure, Heading, Page, Painted, Table
from xlplanner.report.summary import gain_text
from xlplanner.tables import units

_MOST_IN_OVERVIEW = 12  # people whose Gantt leaves the summary on one page
_MOST_OWN_PAGES = 300  # rounds; beyond, they follow one another


def report(plan: Evaluation) -> model.Report:
    problem = plan.problem
    simple = {
        item: one for day in problem.days for item, one in first_fit(day, problem.crew).items()
    }
    naive, sheets = Evaluation(problem, simple), _Sheets(plan)
    charts = [DayCharts(day) for day in plan.days if day.jobs]
    notes = [words.OBJECTIVE_MEANS(alpha=problem.alpha, gamma=problem.gamma)]
    if len(plan.days) > 1:
        notes.append(words.SEVERAL_DAYS)
    if problem.crew and plan.people < problem.crew:
        notes.append(words.CREW_TO_SPARE(crew=problem.crew, people=plan.people))
    by_person, by_station = [c.by_person() for c in charts], [c.by_station() for c in charts]
    return model.Report(
        figures=_figures(plan, naive),
        comparison=gain_text(words.BASELINE, naive.objective, plan.objective),
        method_notes=notes,
        chart=_main_chart(plan),
        pages=[
            Page(PLAN_ROLE, shared.PLAN, words.PLAN_TITLE, [sheets.plan()]),
            Page("rounds", words.ROUNDS, words.ROUNDS_TITLE, list(sheets.rounds())),
            Page("by_person", words.BY_PERSON, words.GANTT_BY_PERSON, by_person),
            Page("by_station", shared.BY_STATION, words.GANTT_BY_STATION, by_station),
            Page("load", words.LOAD, words.LOAD_TITLE, list(sheets.load())),
        ],
    )


def _figures(plan: Evaluation, naive: Evaluation) -> list[Figure]:
    def beside(label: Text, value: float, naive_value: float) -> Figure:
        return Figure(label, value, words.SIMPLE_PLAN(value=round(naive_value)))

    problem, end = plan.problem, max(day.last_end for day in plan.days)
    ends = words.OUT_OF(length=problem.day_length)
    if problem.opens is not None:
        ends = words.AT(time=problem.written(end))
    people = words.PEOPLE if len(plan.days) == 1 else words.PEOPLE_AT_MOST
    return [
        beside(people, plan.people, naive.people),
        beside(words.SHARE_WORKING, plan.time_use.percent_working, naive.time_use.percent_working),
        beside(words.WALKING_MINUTES, plan.time_use.walking, naive.time_use.walking),
        Figure(words.LAST_END_MINUTES, end, ends),
        beside(words.START_SUM, plan.start_sum, naive.start_sum),
        beside(shared.OBJECTIVE, plan.objective, naive.objective),
    ]


def _main_chart(plan: Evaluation) -> model.Chart | None:
    if len(plan.days) > 1:
        people = [day.people for day in plan.days]
        series = model.Series(model.Paint("", "#4E79A7"), people, [str(one) for one in people])
        names = [day.day.name for day in plan.days]
        return model.Columns(
            words.PEOPLE_BY_DAY, words.DAY, words.PEOPLE, names, [series], (), False
        )
    charts = DayCharts(plan.busiest)
    if plan.people > _MOST_IN_OVERVIEW:
        return charts.busy()
    return charts.by_person(overview=True) if plan.people else None


def timed(problem: Problem, name: Text) -> Text:
    """The header of a column of moments."""
    return shared.IN_UNIT(name=name, unit=units.MINUTES.symbol) if problem.opens is None else name


class _Sheets:
    def __init__(self, plan: Evaluation) -> None:
        self._plan, self._problem = plan, plan.problem
        problem, self._paints = plan.problem, DayCharts(plan.busiest).paints
        self._columns = {
            "day": Column(words.DAY),
            "task": Column(words.TASK),
            "description": Column(words.DESCRIPTION),
            "station": Column(words.STATION),
            "start": Column(timed(problem, shared.START)),
            "end": Column(timed(problem, shared.END)),
            "team": Column(words.TEAM),
            "people": Column(words.PEOPLE),
            "earliest": Column(timed(problem, words.NOT_BEFORE)),
            "latest": Column(timed(problem, words.END_BY)),
            "with": Column(words.WITH),
            "walk": Column(words.WALK_BEFORE),
            "wait": Column(words.WAIT_BEFORE),
        }
        for key, is_used in (
            ("day", any(day.name for day in problem.days)),
            ("description", any(task.description for task in problem.tasks)),
            ("station", any(problem.stations)),
        ):
            if not is_used:
                del self._columns[key]

    def plan(self) -> Table:
        """Tasks that the plan lacks come last, ready to be filled in."""
        rows, items = [], []
        for day in self._plan.days:
            planned = {job.task.item: job for job in day.in_order}
            missing = [task for task in day.day.tasks if task.item not in planned]
            for task in [*(job.task for job in day.in_order), *missing]:
                rows.append(self._cells(task, planned.get(task.item)) | {"day": day.day.name})
                items.append(task.item)
        keys = [key for key in self._columns if key not in ("with", "walk", "wait")]
        columns = [Column(self._columns[k].header, editable=k in ("start", "team")) for k in keys]
        cells = [[row.get(key) for key in keys] for row in rows]
        return Table(columns, cells, filtered=True, grouped="day" in keys, items=items)

    def rounds(self) -> Iterator[Block]:
        wanted = ("start", "end", "task", "description", "station", "with", "walk", "wait")
        keys = [key for key in wanted if key in self._columns]
        rounds = [(day, person) for day in self._plan.days for person in day.rounds]
        for number, (day, person) in enumerate(rounds):
            working, walking, _ = day.time_of(person)
            stops = day.rounds[person]
            heading = words.ROUND_HEADING(
                person=on_day(words.PERSON_NUMBER(name=called([person])), day.day.name),
                tasks=len(stops),
                working=working,
                walking=walking,
            )
            yield Heading(heading, new_page=number > 0 and len(rounds) <= _MOST_OWN_PAGES)
            rows = [[row.get(key) for key in keys] for row in self._round(day, person, stops)]
            yield Table([self._columns[key] for key in keys], rows)

    def load(self) -> Iterator[Block]:
        headers = (words.TASKS, words.WORKING_MINUTES, words.WALKING_MINUTES, words.IDLE_MINUTES)
        columns = [Column(words.PERSON), *map(Column, headers), Column(words.SHARE_WORKING, 0)]
        for number, day in enumerate(one for one in self._plan.days if one.jobs):
            if day.day.name:
                yield Heading(day.day.name, new_page=number > 0)
            charts = DayCharts(day)
            yield charts.busy()
            yield from charts.time_use()
            yield Heading(on_day(words.TIME_USE_TITLE, day.day.name), new_page=day.people > 4)
            uses = {person: day.time_of(person) for person in day.rounds}
            rows = [_load_row(called([p]), len(day.rounds[p]), use) for p, use in uses.items()]
            total = _load_row(shared.TOTAL, len(day.jobs), TimeUse.total(uses.values()))
            yield Table(columns, rows, total=total)

    def _round(
        self, day: DayEvaluation, person: int, stops: Sequence[Stop]
    ) -> list[Mapping[str, Entry]]:
        rows: list[Mapping[str, Entry]] = [
            self._cells(stop.job.task, stop.job)
            | {
                "with": called([other for other in stop.job.team if other != person]),
                "walk": stop.walk or None,
                "wait": model.Alarming(wait) if wait < 0 else wait or None,
            }
            for stop in stops
            for wait in [round(stop.wait, 4)]
        ]
        if (pause := day.day.pause).length:
            start, end = (shown(self._problem, moment) for moment in (pause.start, pause.end))
            at = sum(stop.job.start < pause.start for stop in stops)
            rows.insert(at, {"start": start, "end": end, "task": words.BREAK})
        return rows

    def _cells(self, task: Task, job: Job | None) -> dict[str, Entry]:
        problem, station = self._problem, self._problem.stations[task.station]
        cells: dict[str, Entry] = {
            "task": task.name,
            "description": task.description,
            "station": Painted(station, self._paints[station].colour) if station else None,
            "people": task.people,
            "earliest": shown(problem, task.earliest) if task.earliest else None,
            "latest": shown(problem, task.latest) if task.latest < problem.day_length else None,
        }
        if job:
            start, end = shown(problem, job.start), shown(problem, job.end)
            cells |= {"start": start, "end": end, "team": called(job.team)}
        return cells


def _load_row(name: Text | str, tasks: int, use: TimeUse) -> list[Entry]:
    return [name, tasks, *use, use.percent_working]
