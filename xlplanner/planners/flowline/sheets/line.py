"""The buffer study's report."""

from collections.abc import Iterator, Sequence

from xlplanner.catalogue import Text, shared
from xlplanner.planners.flowline.evaluate.line import Gain, gain, on_paper, uses, work_in_process
from xlplanner.planners.flowline.problem import HOUR
from xlplanner.planners.flowline.problem.line import (
    Delivery,
    Line,
    LineResults,
    LineStudy,
    Redesign,
    Station,
)
from xlplanner.planners.flowline.sheets.digits import (
    decimals_for,
    margin_written,
    rounded_up,
    written,
)
from xlplanner.planners.flowline.words import line as line_words
from xlplanner.planners.flowline.words import line_sheets as words
from xlplanner.report import model, style
from xlplanner.report.model import Column, Figure, Note, Page, Paint, Series, Table, Tone

_MOST_COLUMNS = 30  # stations: with more, columns take no figures, and designs are drawn as curves
_STATES = (
    Paint(words.WORKING, "#4E79A7"),
    Paint(words.DOWN, "#D6584E"),
    Paint(words.BLOCKED, "#F2B45A"),
    Paint(words.STARVED, "#D5DAE0"),
)
_TODAY_MARK = Paint(words.TODAY, "#E19A4B")
_DESIGNS = (
    Paint(words.TODAY, "#A8ADB3"),
    Paint(words.EVEN, "#A0CBE8"),
    Paint(words.PROPOSED, style.ACCENT),
)

_Designs = Sequence[Sequence[float]]  # a value for each station or gap, in each of those designs


def report(study: LineStudy, results: LineResults) -> model.Report:
    return _Sheets(study, results).report()


class _Sheets:
    def __init__(self, study: LineStudy, results: LineResults) -> None:
        self._study, self._results, self._today = study, results, results.delivery
        self._names = [station.name for station in study.line.stations]
        hourly = HOUR * self._today.throughput
        self._decimals = decimals_for(hourly, 4 if hourly >= 10 else 3)  # 6.000 reads as thousands
        self._time_decimals = decimals_for(max(self._times(study.line)))

    def report(self) -> model.Report:
        today = self._today
        slowest = max(today.line.stations, key=lambda station: station.effective_mean)
        comparison = words.AGAINST_PAPER(
            share=100 * today.throughput / on_paper(today),
            capacity=self._hourly(today.line.capacity),
            station=slowest.name,
        )
        notes = [words.USE_NOTE]
        if not today.is_exact:
            how = words.HOW_SIMULATED if self._results.split else words.UNITS_SIMULATED
            notes.append(how(units=today.units))
        return model.Report(
            list(self._figures()), comparison, notes, self._use_chart(), [*self._pages()]
        )

    def _hourly(self, throughput: float) -> Text:
        return written(HOUR * throughput, self._decimals)

    def _times(self, line: Line) -> list[float]:
        return [mean / self._study.unit_minutes for mean in line.means]

    def _figures(self) -> Iterator[Figure]:
        study, today, results = self._study, self._today, self._results

        def hourly(label: Text, throughput: float, caption: Text) -> Figure:
            return Figure(label, HOUR * throughput, caption, decimals=self._decimals)

        margin = words.PLUS_OR_MINUS(margin=margin_written(HOUR * today.half_width, self._decimals))
        yield hourly(
            words.THROUGHPUT, today.throughput, words.IS_EXACT if today.is_exact else margin
        )
        yield hourly(words.ON_PAPER, on_paper(today), words.ON_PAPER_CAPTION)
        cycle, decimals = 1 / today.throughput / study.unit_minutes, self._time_decimals
        caption = words.CYCLE_CAPTION(cycle=written(max(self._times(study.line)), decimals))
        yield Figure(words.CYCLE(unit=study.unit), cycle, caption, decimals=decimals)
        inside = work_in_process(today)
        time = written(inside * cycle, decimals_for(inside * cycle, 3))
        yield Figure(
            words.IN_PROCESS, inside, words.FLOW_TIME(time=time, unit=study.unit), decimals=1
        )
        if results.placing:
            best = results.placing.best
            slots_today = sum(study.line.buffers)
            text = (
                words.PLACING_CAPTION if study.slots == slots_today else words.OTHER_SLOTS_CAPTION
            )
            caption = text(count=study.slots, today=slots_today, gain=_briefly(gain(best, today)))
            yield hourly(words.WITH_PLACING, best.throughput, caption)
        if results.split:
            best = results.split.best
            caption = words.SPLIT_CAPTION(gain=_briefly(gain(best, today)))
            yield hourly(words.WITH_SPLIT, best.throughput, caption)

    def _pages(self) -> Iterator[Page]:
        results = self._results
        yield self._use_page()
        if results.by_buffer_size:
            yield self._sizes_page(results.by_buffer_size)
        if results.placing:
            yield self._placing_page(results.placing)
        if results.split:
            yield self._split_page(results.split)

    def _shares(self) -> list[list[float]]:
        every = uses(self._today)
        return [
            [100 * s for s in (one.working, one.down, one.blocked, one.starved)] for one in every
        ]

    def _use_chart(self) -> model.Chart:
        by_state = zip(_STATES, zip(*self._shares(), strict=True), strict=True)
        is_labelled = len(self._names) <= _MOST_COLUMNS
        series = [
            Series(paint, shares, [f"{share:.0f}" for share in shares if is_labelled])
            for paint, shares in by_state
            if any(shares)
        ]
        axes = line_words.STATION, words.SHARE_OF_TIME
        return model.Columns(words.USE_TITLE, *axes, self._names, series)

    def _use_page(self) -> Page:
        line, unit = self._study.line, self._study.unit
        columns = [
            Column(line_words.STATION),
            Column(shared.IN_UNIT(name=words.MEAN_TIME, unit=unit), self._time_decimals),
            Column(words.TIMES),
            *(Column(shared.IN_UNIT(name=paint.name, unit="%"), 1) for paint in _STATES),
            Column(words.SLOTS_AFTER, 0),
            Column(words.MEAN_WAITING, 1),
        ]
        after = [*zip(line.buffers, self._today.waiting, strict=True), (None, None)]
        every = zip(line.stations, self._times(line), self._shares(), after, strict=True)
        rows: list[list[model.Entry]] = [
            [station.name, mean, _law(station), *shares, *slots]
            for station, mean, shares, slots in every
        ]
        blocks: list[model.Block] = [
            Note(words.USE_NOTE, Tone.QUIET),
            Table(columns, rows, filtered=True),
        ]
        return Page("stations", words.USE, words.USE_TITLE, blocks)

    def _sizes_page(self, curve: Sequence[Delivery]) -> Page:
        today, capacity = self._today, self._study.line.capacity

        def point(one: Delivery) -> model.Point:
            return sum(one.line.buffers) / len(one.line.buffers), HOUR * one.throughput

        points = [point(one) for one in curve]
        margins = (
            [] if all(one.is_exact for one in curve) else [HOUR * one.half_width for one in curve]
        )
        ceiling = [(0.0, HOUR * capacity), (max(points[-1][0], point(today)[0]), HOUR * capacity)]
        curves = [
            model.Curve(
                Paint(words.EVEN_SLOTS, style.ACCENT), points, marked=True, margins=margins
            ),
            model.Curve(Paint(words.CEILING, style.MUTED, hatched=True), ceiling),
            model.Curve(_TODAY_MARK, [point(today)], joined=False, marked=True),
        ]
        columns = [
            Column(words.SLOTS_A_GAP, 0),
            Column(words.SLOTS_IN_ALL, 0),
            Column(words.THROUGHPUT, self._decimals),
            *([Column(words.MARGIN, self._decimals)] if margins else []),
            Column(words.OF_THE_LIMIT, 1),
            Column(words.IN_PROCESS, 1),
        ]
        rows = [
            [
                one.line.buffers[0],
                sum(one.line.buffers),
                HOUR * one.throughput,
                *([rounded_up(HOUR * one.half_width, self._decimals)] if margins else []),
                100 * one.throughput / capacity,
                work_in_process(one),
            ]
            for one in curve
        ]
        note = words.SIZES_NOTE(
            slots=sum(today.line.buffers), throughput=self._hourly(today.throughput)
        )
        chart = model.Plot(words.SIZES_TITLE, words.SLOTS_A_GAP, words.THROUGHPUT, curves)
        blocks: list[model.Block] = [Note(note, Tone.QUIET), chart, Table(columns, rows)]
        return Page("sizes", words.SIZES, words.SIZES_TITLE, blocks)

    def _placing_page(self, found: Redesign) -> Page:
        designs = [one.line.buffers for one in (self._today, found.even, found.best)]
        names = self._names[:-1]
        blocks: list[model.Block] = [
            self._verdict(found),
            _designs_chart(words.SLOTS_BY_GAP, words.AFTER_STATION, words.SLOTS, names, designs),
            _designs_table(words.AFTER_STATION, words.IN_SLOTS, 0, names, designs),
        ]
        return Page("placing", words.PLACING, words.PLACING_TITLE(count=self._study.slots), blocks)

    def _split_page(self, found: Redesign) -> Page:
        designs = [self._times(one.line) for one in (self._today, found.even, found.best)]
        names, unit = self._names, self._study.unit
        time = shared.IN_UNIT(name=words.MEAN_TIME, unit=unit)
        blocks: list[model.Block] = [
            self._verdict(found),
            Note(words.SPLIT_NOTE, Tone.QUIET),
            _designs_chart(words.WORK_BY_STATION, line_words.STATION, time, names, designs),
            _designs_table(line_words.STATION, unit, self._time_decimals, names, designs),
        ]
        return Page("split", words.SPLIT, words.SPLIT_TITLE, blocks)

    def _verdict(self, found: Redesign) -> Note:
        unproven = words.OUT_OF_TIME if found.is_cut_short else words.BEST_FOUND
        verdict = words.PROPOSAL(
            throughput=self._hourly(found.best.throughput),
            today=_in_full(gain(found.best, self._today)),
            even=_in_full(gain(found.best, found.even)),
            standing=words.PROVEN if found.is_proven else unproven,
        )
        return Note(verdict)


def _designs_chart(
    title: Text, x_title: Text, y_title: Text, names: Sequence[str], designs: _Designs
) -> model.Chart:
    today, _, proposed = map(Series, _DESIGNS, designs)
    if len(names) <= _MOST_COLUMNS:
        return model.Columns(title, x_title, y_title, names, [today, proposed], stacked=False)
    curves = [model.Curve(one.paint, [*enumerate(one.values, 1)]) for one in (today, proposed)]
    return model.Plot(title, words.COUNTED_FROM_THE_START(what=x_title), y_title, curves)


def _designs_table(
    header: Text, unit: Text, decimals: int, names: Sequence[str], designs: _Designs
) -> Table:
    columns = [Column(shared.IN_UNIT(name=paint.name, unit=unit), decimals) for paint in _DESIGNS]
    rows = list(zip(names, *designs, strict=True))
    return Table([Column(header), *columns], rows, [shared.TOTAL, *map(sum, designs)])


def _law(station: Station) -> Text:
    law = line_words.DISTRIBUTIONS[station.distribution]
    if station.distribution.takes_variation:
        return words.LAW_WITH_VARIATION(law=law, variation=station.variation)
    return law


def _briefly(change: Gain) -> Text:
    if change.is_clear:
        return words.CHANGE(share=100 * change.share)
    return words.NO_CLEAR_CHANGE if change.half_width else words.NO_CHANGE


def _in_full(change: Gain) -> Text:
    if not change.is_clear:
        return _briefly(change)
    if not change.half_width:
        return words.EXACT_CHANGE(share=100 * change.share)
    margin = margin_written(100 * change.half_width, 2)
    return words.CHANGE_WITH_MARGIN(share=100 * change.share, margin=margin)
