"""What a sequence of lots does to each machine, over the weeks and as each ends."""

from collections.abc import Iterator

from xlplanner.catalogue import shared
from xlplanner.planners.flowline.evaluate.shop import Operation, Schedule
from xlplanner.planners.flowline.problem import HOUR
from xlplanner.planners.flowline.sheets.digits import from_to
from xlplanner.planners.flowline.words import shop as words
from xlplanner.report import model
from xlplanner.report.model import Column, Entry, Paint, Table

_STATES = (
    Paint(words.RUNNING, "#4E79A7"),
    Paint(words.SETTING_UP, "#F2B45A"),
    Paint(words.IDLE, "#D5DAE0"),
)
_MOST_CLOSING_ROWS = 300


def use_table(schedule: Schedule) -> Table:
    columns = [
        Column(words.MACHINE),
        *(Column(shared.IN_UNIT(name=s.name, unit="h"), 1) for s in _STATES),
    ]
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


def closing_blocks(schedule: Schedule) -> Iterator[model.Block]:
    """Of all the weeks if they are few, and otherwise from the last one done."""
    shop = schedule.shop
    weeks, count = range(1, shop.weeks + 1), _MOST_CLOSING_ROWS // len(shop.machines)
    if len(weeks) > count:
        weeks = weeks[max(0, shop.weeks_done - 1) :][:count]
        shown = words.WEEKS_SHOWN(shown=from_to(weeks[0], weeks[-1]), weeks=shop.weeks)
        yield model.Note(shown, model.Tone.QUIET)
    rows = [
        [str(week), machine, *_state(served, week * shop.week)]
        for week in weeks
        for machine, served in schedule.by_machine.items()
    ]
    headers = words.WEEK, words.MACHINE, words.SET_FOR, words.DOING
    columns = [*map(Column, headers), Column(words.QUEUED, 0)]
    yield Table(columns, rows, filtered=True, grouped=True)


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
