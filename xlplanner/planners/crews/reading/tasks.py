"""From the rows of a workbook to a problem, with everything that is wrong with them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from operator import itemgetter

from xlplanner.catalogue import inputs as shared_words
from xlplanner.planners.crews.problem import MINUTES_A_DAY, Break, Day, Problem, Task, clock_text
from xlplanner.planners.crews.reading.times import Clock, day_names, in_calendar_order, time_of_day
from xlplanner.planners.crews.reading.travel import read_travel
from xlplanner.planners.crews.tables import DAY, TASKS
from xlplanner.planners.crews.windows import clash_text, clashes
from xlplanner.planners.crews.words import inputs as words
from xlplanner.tables.names import id_key, nearest
from xlplanner.tables.precedence import predecessors
from xlplanner.tables.reader import Inputs
from xlplanner.tables.rows import Row

MOST_TASKS, MOST_IN_A_DAY, MOST_DAYS = 5000, 2000, 62
MOST_SEATS = 15_000  # the people of all tasks added up: each is a row in someone's round
_USUAL_DAY = 480.0
_MOST_HINTS = 20
_WINDOW = ("earliest", "latest")


def read_problem(inputs: Inputs) -> Problem:
    return _Reader(inputs).problem()


class _Reader:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs, self._findings, self._settings = inputs, inputs.findings, inputs.settings
        self._rows = [row for row in inputs[TASKS] if row["task"] is not None]
        self._days = self._by_day()
        self._refuse_too_many()
        self._clock = self._read_clock()
        self._stations, self._travel = read_travel(inputs)

    def problem(self) -> Problem:
        settings, pause = self._settings, self._read_break()
        problem = Problem(
            days=(),
            stations=tuple(self._stations),
            day_length=self._clock.day_length,
            alpha=settings["alpha"],
            gamma=settings["gamma"],
            crew=settings["people"],
            opens=self._clock.opens,
            crew_cell=settings.place("people"),
        )
        days = []
        for name, rows in self._days.items():
            errors = len(self._findings.errors)
            predecessors(rows.values(), "task", "after", self._findings)
            has_loop = len(self._findings.errors) > errors
            days.append(day := Day(name, tuple(self._tasks(name)), self._travel, pause))
            faulty = {number for number, row in enumerate(rows.values()) if row.faulty}
            for clash in () if has_loop else clashes(day):
                if faulty.isdisjoint(clash.tasks):
                    task = day.tasks[clash.tasks[-1]]
                    place = task.cell if clash.start is None else task.latest_cell
                    self._findings.error(clash_text(problem, day, clash), place)
        return replace(problem, days=tuple(days))

    def _by_day(self) -> dict[str, dict[str, Row]]:
        names = day_names(self._rows, self._inputs.reader)
        days: dict[str, dict[str, Row]] = {name: {} for name in in_calendar_order(names)}
        for name, row in zip(names, self._rows, strict=True):
            if not row["day"] and len(days) > 1:
                self._findings.error(shared_words.VALUE_MISSING(column=DAY.name), row.place("day"))
            other = days[name].setdefault(row["task"], row)
            if other is not row:
                text = shared_words.ID_REPEATED(found=row["task"], other=other.place("task"))
                self._findings.error(text, row.place("task"))
        return days

    def _refuse_too_many(self) -> None:
        for text, count, limit in (
            (words.TOO_MANY_TASKS, len(self._rows), MOST_TASKS),
            (words.TOO_MANY_IN_A_DAY, max(map(len, self._days.values()), default=0), MOST_IN_A_DAY),
            (words.TOO_MANY_DAYS, len(self._days), MOST_DAYS),
            (words.TOO_MANY_SEATS, sum(row["people"] or 0 for row in self._rows), MOST_SEATS),
        ):
            if count > limit:
                self._findings.error(text(count=count, limit=limit), self._rows[0].start)
                self._findings.raise_errors()

    def _read_clock(self) -> Clock:
        settings, rows = self._settings, self._rows
        fractions = self._are_times_fractions()
        opens = time_of_day(settings, "day_start", takes_fractions=True, unit=60)
        if opens is None and settings["day_start"] is not None:
            opens = settings["day_start"] * 60
        typed = [(row, key) for row in rows for key in _WINDOW] + [(settings, "break_start")]
        on_the_clock = [(r, key) for r, key in typed if time_of_day(r, key, fractions) is not None]
        if on_the_clock and opens is None:
            opens = self._guess_the_start(on_the_clock, fractions)
        self._refuse_several_dates()

        clock = Clock(opens, settings["day_length"] or _USUAL_DAY, fractions)
        if settings["day_length"] is None:
            widest = replace(clock, day_length=MINUTES_A_DAY)
            ends = (widest.minutes(row, "latest") or 0 for row in rows)
            clock = replace(clock, day_length=max([_USUAL_DAY, *ends]))
        if opens is not None and clock.day_length > MINUTES_A_DAY:
            self._findings.error(words.CLOCK_IN_A_LONG_DAY, settings.place("day_length"))
        return clock

    def _are_times_fractions(self) -> bool:
        """Clock times that have lost their format: all below 1, and senseless as minutes."""
        typed = [(row, key) for row in self._rows for key in _WINDOW if isinstance(row[key], float)]
        fits = any(key == "latest" and row[key] >= (row["duration"] or 0) for row, key in typed)
        longest = max((row["duration"] or 0 for row in self._rows), default=0)
        return not fits and 0 < max((row[key] for row, key in typed), default=0) < 1 < longest

    def _guess_the_start(self, typed: Sequence[tuple[Row, str]], fractions: bool) -> float:
        """The first earliest start. Times that pass midnight need the setting."""
        times = [(time_of_day(row, key, fractions) or 0, key, row) for row, key in typed]
        opens, key, row = min(times, key=lambda one: one[:2])
        if key == "earliest":
            self._findings.warn(words.DAY_START_GUESSED(start=clock_text(opens)), row.place(key))
        else:
            self._findings.error(words.DAY_START_NEEDED, row.place(key))
            self._findings.raise_errors()
        return opens

    def _refuse_several_dates(self) -> None:
        for rows in self._days.values():
            typed = [(row[key], row.place(key)) for row in rows.values() for key in _WINDOW]
            dated = [(moment, place) for moment, place in typed if isinstance(moment, datetime)]
            dated.sort(key=itemgetter(0))
            if dated and dated[-1][0] - dated[0][0] >= timedelta(days=1):
                self._findings.error(words.SEVERAL_DATES(other=dated[0][1]), dated[-1][1])

    def _read_break(self) -> Break:
        settings = self._settings
        start, length = self._clock.minutes(settings, "break_start"), settings["break_length"]
        if (start is None and length) or (start is not None and length is None):
            given = "break_length" if length else "break_start"
            self._findings.error(words.HALF_A_BREAK, settings.place(given))
        if start is None or not length:
            return Break()
        if not 0 <= start < self._clock.day_length:
            self._findings.error(words.BREAK_OUTSIDE_THE_DAY, settings.place("break_start"))
            return Break()
        return Break(start, length)

    def _tasks(self, day: str) -> Iterator[Task]:
        rows, length = self._days[day], self._clock.day_length
        numbers = {name: number for number, name in enumerate(rows)}
        stations = {name: number for number, name in enumerate(self._stations)}
        for name, row in rows.items():
            after = tuple(numbers[one] for one in row["after"] or () if one in numbers)
            latest = self._clock.minutes(row, "latest")
            is_its_own = latest is not None and latest <= length
            self._check_predecessors(day, row)
            yield Task(
                name=name,
                item=f"{name} ({day})" if len(self._days) > 1 else name,
                station=stations[row["station"] or ""],
                duration=row["duration"] or 0,
                people=row["people"] or 1,
                earliest=max(0, self._clock.minutes(row, "earliest") or 0),
                latest=length if latest is None else min(latest, length),
                after=after,
                follows=after[0] if after and row["back_to_back"] else None,
                key=id_key(name),
                description=row["description"] or "",
                cell=row.place("task"),
                latest_cell=row.place("latest" if is_its_own else "duration"),
            )

    def _check_predecessors(self, day: str, row: Row) -> None:
        """One that is done on an earlier day is done in time."""
        findings, place, after = self._findings, row.place("after"), list(row["after"] or ())
        for name in (one for one in after if one not in self._days[day]):
            order = list(self._days)
            elsewhere = [order.index(other) for other, rows in self._days.items() if name in rows]
            if not elsewhere:
                findings.error(words.UNKNOWN_TASK(found=name, hint=self._hint(name, day)), place)
            elif elsewhere[0] > order.index(day) or (row["back_to_back"] and name == after[0]):
                findings.error(words.ON_ANOTHER_DAY(found=name, day=order[elsewhere[0]]), place)
        if row["back_to_back"] and not after and not row.faulty:
            findings.error(words.FOLLOWS_NOTHING(task=row["task"]), row.place("back_to_back"))
        elif row["back_to_back"] and len(after) > 1:
            findings.warn(words.FOLLOWS_THE_FIRST(task=row["task"], first=after[0]), place)

    def _hint(self, name: str, day: str) -> object:
        if len(self._findings.errors) > _MOST_HINTS:
            return ""
        near = nearest(id_key(name), {id_key(known): known for known in self._days[day]})
        return shared_words.DID_YOU_MEAN(nearest=near) if near else ""
