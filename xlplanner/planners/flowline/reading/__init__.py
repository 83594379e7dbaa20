"""From a workbook's rows to the study that they describe."""

from xlplanner.catalogue import inputs as input_words
from xlplanner.planners.flowline import schema
from xlplanner.planners.flowline.problem import Problem
from xlplanner.planners.flowline.reading.lanes import read_lane_buffer
from xlplanner.planners.flowline.reading.line import read_line_study
from xlplanner.planners.flowline.reading.shop import read_shop
from xlplanner.planners.flowline.tables.lanes import MIX
from xlplanner.planners.flowline.tables.line import STATIONS
from xlplanner.planners.flowline.tables.shop import PRODUCTS, ROUTES
from xlplanner.planners.flowline.words import studies as words
from xlplanner.tables.reader import Inputs
from xlplanner.tables.schema import Need, Table

_NEEDED = {
    "buffers": (STATIONS,),
    "lots": (PRODUCTS, ROUTES),
    "lanes": (MIX,),
}


def read_problem(inputs: Inputs) -> Problem:
    study = inputs.settings["study"] or _only_study(inputs)
    absent = [table for table in _NEEDED[study] if not inputs[table]]
    for table in absent:
        _report_absent(table, inputs)
    if absent:
        inputs.findings.raise_errors()
    if study == "buffers":
        return read_line_study(inputs)
    return read_shop(inputs) if study == "lots" else read_lane_buffer(inputs)


def _only_study(inputs: Inputs) -> str:
    filled = [study for study, needed in _NEEDED.items() if any(inputs[one] for one in needed)]
    headed = [study for study, needed in _NEEDED.items() if set(needed) & set(inputs.tables)]
    findings = inputs.findings
    if len(filled) > 1:
        names = [schema.STUDIES[study] for study in filled]
        several = words.SEVERAL_STUDIES(studies=names, setting=schema.STUDY.name)
        findings.error(several, inputs.settings.place("study"))
        findings.raise_errors()
    if not headed:
        findings.errors += findings.warnings  # they name the columns that a table lacks
        if not findings.errors:
            findings.error(words.NO_STUDY)
        findings.raise_errors()
    return (filled or headed)[0]


def _report_absent(table: Table, inputs: Inputs) -> None:
    findings = inputs.findings
    if table in inputs.tables:
        findings.error(input_words.TABLE_EMPTY(table=table.name), inputs.headings[table].place)
    elif not any(("table", table.name) in error.text.fields for error in findings.errors):
        needed = [column.header for column in table.columns if column.need is not Need.NOTHING]
        findings.error(input_words.TABLE_MISSING(table=table.name, columns=needed))
