"""The buffer study's two proposals, each beside today's line and an even share."""

from collections.abc import Sequence

from xlplanner.catalogue import Text, shared
from xlplanner.planners.flowline.evaluate.line import Gain, gain
from xlplanner.planners.flowline.problem.line import Delivery, Redesign
from xlplanner.planners.flowline.sheets.digits import Scale, margin_written
from xlplanner.planners.flowline.words import line as line_words
from xlplanner.planners.flowline.words import line_sheets as words
from xlplanner.report import model, style
from xlplanner.report.model import Column, Curve, Note, Page, Paint, Series, Table, Tone

_MOST_COLUMNS = 20  # stations: with more, designs are drawn as curves
_DESIGNS = (
    Paint(words.TODAY, "#A8ADB3"),
    Paint(words.EVEN, "#A0CBE8"),
    Paint(words.PROPOSED, style.ACCENT),
)

_Designs = Sequence[Sequence[float]]  # a value for each station or gap, in each of those designs


def placing_page(found: Redesign, today: Delivery, scale: Scale) -> Page:
    designs = [one.line.buffers for one in (today, found.even, found.best)]
    names = [station.name for station in today.line.stations[:-1]]
    blocks: list[model.Block] = [
        _verdict(found, today, scale),
        _chart(words.SLOTS_BY_GAP, words.AFTER_STATION, words.SLOTS, names, designs),
        _table(words.AFTER_STATION, words.IN_SLOTS, 0, names, designs),
    ]
    title = words.PLACING_TITLE(count=sum(found.best.line.buffers))
    return Page("placing", words.PLACING, title, blocks)


def split_page(found: Redesign, today: Delivery, scale: Scale) -> Page:
    designs = [scale.times(one.line) for one in (today, found.even, found.best)]
    names = [station.name for station in today.line.stations]
    time = shared.IN_UNIT(name=words.MEAN_TIME, unit=scale.unit)
    blocks: list[model.Block] = [
        _verdict(found, today, scale),
        Note(words.SPLIT_NOTE, Tone.QUIET),
        _chart(words.WORK_BY_STATION, line_words.STATION, time, names, designs),
        _table(line_words.STATION, scale.unit, scale.time_decimals, names, designs),
    ]
    return Page("split", words.SPLIT, words.SPLIT_TITLE, blocks)


def _verdict(found: Redesign, today: Delivery, scale: Scale) -> Note:
    unproven = words.OUT_OF_TIME if found.is_cut_short else words.BEST_FOUND
    verdict = words.PROPOSAL(
        throughput=scale.hourly(found.best.throughput),
        today=_in_full(gain(found.best, today)),
        even=_in_full(gain(found.best, found.even)),
        standing=words.PROVEN if found.is_proven else unproven,
    )
    return Note(verdict)


def _chart(
    title: Text, x_title: Text, y_title: Text, names: Sequence[str], designs: _Designs
) -> model.Chart:
    today, _, proposed = map(Series, _DESIGNS, designs)
    if len(names) <= _MOST_COLUMNS:
        return model.Columns(title, x_title, y_title, names, [today, proposed], stacked=False)
    curves = [Curve(one.paint, [*enumerate(one.values, 1)]) for one in (today, proposed)]
    return model.Plot(title, words.COUNTED_FROM_THE_START(what=x_title), y_title, curves)


def _table(
    header: Text, unit: Text, decimals: int, names: Sequence[str], designs: _Designs
) -> Table:
    columns = [Column(shared.IN_UNIT(name=paint.name, unit=unit), decimals) for paint in _DESIGNS]
    rows = list(zip(names, *designs, strict=True))
    return Table([Column(header), *columns], rows, [shared.TOTAL, *map(sum, designs)])


def briefly(change: Gain) -> Text:
    if change.is_clear:
        return words.CHANGE(share=100 * change.share)
    return words.NO_CLEAR_CHANGE if change.half_width else words.NO_CHANGE


def _in_full(change: Gain) -> Text:
    if not change.is_clear:
        return briefly(change)
    if not change.half_width:
        return words.EXACT_CHANGE(share=100 * change.share)
    margin = margin_written(100 * change.half_width, 2)
    return words.CHANGE_WITH_MARGIN(share=100 * change.share, margin=margin)
