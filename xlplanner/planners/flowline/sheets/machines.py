"""What a sequence of lots does to each machine, as tables and charts."""

from collections.abc import Iterator

from xlplanner.catalogue import Text
from xlplanner.planners.flowline.evaluate.shop import Operation, Schedule
from xlplanner.planners.flowline.problem import HOUR
from xlplanner.planners.flowline.problem.shop import Shop
from xlplanner.planners.flowline.words import shop as words
from xlplanner.report import model, style
from xlplanner.report.model import Bar, Column, Entry, Gantt, Paint, Table

_SETUP = Paint(words.SETTING_UP, style.WHITE, hatched=True)
_STATES = (
    Paint(words.RUNNING, "#4E79A7"),
    Paint(words.SETTING_UP, "#F2B45A"),
    Paint(words.IDLE, "#D5DAE0"),
)
_MOST_WEEKS_DRAWN, _MOST_OPERATIONS_DRAWN = 6, 1500
_MOST_NUMBERED = 60  # lots in a week: beyond that no number would fit its bar


def colours(shop: Shop) -> dict[str, str]:
    return style.colours_for(product.name for product in shop.products)


def use_table(schedule: Schedule) -> Table:
    columns = [Column(words.MACHINE), *(Column(words.IN_HOURS(name=s.name), 1) for s in _STATES)]
    columns += [Column(words.SETUPS, 0), Column(words.PRODUCTIVITY, 1)]
    rows = [
        (machine, *hours, use.setups, 100 * use.running / schedule.shop.horizon)
        for (machine, use), hours in zip(schedule.uses.items(), _hours(schedule), strict=True)
    ]
    return Table(columns, rows)


def use_chart(schedule: Schedule) -> model.StackedBars:
    series = list(zip(_STATES, zip(*_hours(schedule), strict=True), strict=True))
    return model.StackedBars(words.USE_TITLE, words.MACHINE, words.HOURS, [*schedule.uses], series)


def _hours(schedule: Schedule) -> list[tuple[float, float, float]]:
    return [(u.running / HOUR, u.setting_up / HOUR, u.idle / HOUR) for u in schedule.uses.values()]


def overview(schedule: Schedule) -> Gantt | None:
    """Of all the weeks if they can be made out, and otherwise of the next one."""
    if len(schedule.operations) > _MOST_OPERATIONS_DRAWN:
        return _week(schedule, schedule.shop.weeks_done, is_numbered=False)
    gantt = _gantt(schedule, words.GANTT_TITLE, 0, schedule.shop.horizon, is_numbered=False)
    return gantt if schedule.operations else None


def weekly_gantts(schedule: Schedule) -> Iterator[model.Block]:
    shop = schedule.shop
    weeks = range(shop.weeks)[shop.weeks_done :]
    fitting = _MOST_OPERATIONS_DRAWN * shop.weeks // max(1, len(schedule.operations))
    count = min(_MOST_WEEKS_DRAWN, max(1, fitting))
    if len(weeks) > count:
        yield model.Note(words.FIRST_WEEKS(count=count, weeks=len(weeks)), model.Tone.QUIET)
    is_numbered = len(schedule.entries) <= _MOST_NUMBERED * shop.weeks
    yield from (_week(schedule, week, is_numbered) for week in weeks[:count])


def _week(schedule: Schedule, week: int, is_numbered: bool) -> Gantt:
    title, length = words.GANTT_OF_WEEK(week=week + 1), schedule.shop.week
    return _gantt(schedule, title, week * length, (week + 1) * length, is_numbered)


def _gantt(schedule: Schedule, title: Text, first: float, last: float, is_numbered: bool) -> Gantt:
    paints = {name: Paint(name, colour) for name, colour in colours(schedule.shop).items()}

    def bars(served: list[Operation]) -> list[Bar]:
        spans: list[tuple[float, float, Paint, str]] = []
        for one in (one for one in served if first < one.end and one.setup_start < last):
            label = str(one.lot + 1) if is_numbered else one.product.name
            spans.append((one.setup_start, one.start, _SETUP, ""))
            spans.append((one.start, one.end, paints[one.product.name], label))
        return [
            Bar(max(start, first) / HOUR, min(end, last) / HOUR, paint, label)
            for start, end, paint, label in spans
            if max(start, first) < min(end, last)
        ]

    rows = [(machine, bars(served)) for machine, served in schedule.by_machine.items()]
    return Gantt(title, words.MACHINE, rows, overview=True, axis=words.HOURS)


def closing_table(schedule: Schedule) -> Table:
    rows = [
        [str(week), machine, *_state(served, week * schedule.shop.week)]
        for week in range(1, schedule.shop.weeks + 1)
        for machine, served in schedule.by_machine.items()
    ]
    headers = words.WEEK, words.MACHINE, words.SET_FOR, words.DOING
    columns = [*map(Column, headers), Column(words.QUEUED, 0)]
    return Table(columns, rows, filtered=True, grouped=True)


def _state(served: list[Operation], moment: float) -> list[Entry]:
    waiting = sum(one.arrival < moment <= one.setup_start for one in served)
    last = next((one for one in reversed(served) if one.setup_start < moment), None)
    if last is None or last.end <= moment:
        doing = words.STANDING
    elif moment < last.start:
        doing = words.SETTING_UP_FOR(lot=last.lot + 1)
    else:
        done, size = last.pieces_by(moment), last.product.lot_size
        doing = words.ON_LOT(lot=last.lot + 1, done=done, size=size)
    return [last.product.name if last else None, doing, waiting]
