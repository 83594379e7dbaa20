"""Lines, with their running orders and stops, from the rows that were read."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime, timedelta

from xlplanner.catalogue import inputs as shared_words
from xlplanner.planners.moulding import tables
from xlplanner.planners.moulding.problem import Article, Line, Running, Stop, output_rate
from xlplanner.planners.moulding.words import inputs as words
from xlplanner.tables.grid import EPOCH_1900, EPOCH_1904
from xlplanner.tables.reader import Inputs
from xlplanner.tables.rows import Row


def read_lines(inputs: Inputs, tones: Mapping[str, str]) -> list[tuple[Row, Line]]:
    """Every line whose row is sound, in service or not."""
    running = {row["line"]: row for row in inputs[tables.RUNNING] if not row.faulty}
    stops = defaultdict(list)
    for row in inputs[tables.STOPS]:
        if not row.faulty and (stop := _stop(inputs, row)):
            stops[row["line"]].append(stop)

    lines = []
    for row in inputs[tables.LINES]:
        if row.faulty or (rate := _rate(inputs, row)) is None:
            continue
        name, colour = row["line"], row["last_colour"]
        last = Article(None, colour, tones.get(colour, "")) if colour else None
        order = None
        if (current := running.get(name)) and (article := _article(inputs, current, tones)):
            last = article
            if current["quantity"] and rate:
                order = Running(article, current["quantity"], current.place("quantity"))
            elif current["quantity"]:
                text = words.RUNNING_OUT_OF_SERVICE(line=name, quantity=current["quantity"])
                inputs.findings.error(text, current.place("quantity"))
        in_order = tuple(sorted(stops[name], key=lambda stop: stop.planned))
        lines.append((row, Line(name, rate, order, in_order, None if order else last)))
    return lines


def _rate(inputs: Inputs, row: Row) -> float | None:
    if row["rate"] is not None:
        return float(row["rate"])
    if row["cavities"] is None or row["cycle_time"] is None:
        inputs.findings.error(words.NO_RATE(line=row["line"]), row.place("rate"))
        return None
    return output_rate(row["cavities"], row["cycle_time"], row["performance"], row["quality"])


def _article(inputs: Inputs, row: Row, tones: Mapping[str, str]) -> Article | None:
    needed = ("reference", "colour") if row["quantity"] else ("colour",) if row["reference"] else ()
    for key in needed:
        if row[key] is None:
            column = tables.RUNNING.column(key).name
            text = words.RUNNING_INCOMPLETE(line=row["line"], column=column)
            inputs.findings.error(text, row.place(key))
    if row["colour"] is None:
        return None
    if row["reference"] and row["quantity"] is None:
        inputs.findings.warn(words.TAKEN_AS_IDLE(line=row["line"]), row.place("quantity"))
    return Article(row["reference"], row["colour"], tones.get(row["colour"], ""))


def _stop(inputs: Inputs, row: Row) -> Stop | None:
    findings, origin = inputs.findings, inputs.settings["start"]
    blank = [key for key in ("start", "end") if row[key] is None]
    if len(blank) == 1:
        column = tables.STOPS.column(blank[0]).name
        findings.error(shared_words.VALUE_MISSING(column=column), row.place(blank[0]))
    if blank or origin is None:
        return None

    start, end = _minutes_from(origin, row["start"], row["end"])
    moments = {"start": origin + timedelta(minutes=start), "end": origin + timedelta(minutes=end)}
    if end <= start:
        findings.error(words.STOP_BACKWARDS(**moments), row.place("end"))
        return None
    if end <= 0:
        findings.warn(words.STOP_IN_THE_PAST(**moments), row.place("end"))
        return None
    light = inputs.ids.find(tables.TONE_ID, tables.LIGHT.en)
    if light is None and inputs[tables.TONES]:
        findings.error(words.NO_LIGHT_TONE, row.start)
    slack = row["tpm"] if row["tpm"] is not None else inputs.settings["tpm"] or 0.0
    if start < 0:  # under way already, so it cannot move
        start = slack = 0.0
    return Stop(Article(None, None, light or ""), start, end - start, slack, row.place("start"))


def _minutes_from(origin: datetime, start: datetime | float, end: datetime | float) -> list[float]:
    """Two numbers close together, and near the start when read as dates, are serial numbers."""
    if not isinstance(start, datetime) and not isinstance(end, datetime) and end - start < 5:
        for epoch in (EPOCH_1900, EPOCH_1904):
            if abs(start - (origin - epoch).days) < 365:
                dates = (epoch + timedelta(seconds=round(days * 86400)) for days in (start, end))
                return _minutes_from(origin, *dates)
    return [
        (moment - origin) / timedelta(minutes=1) if isinstance(moment, datetime) else moment
        for moment in (start, end)
    ]
