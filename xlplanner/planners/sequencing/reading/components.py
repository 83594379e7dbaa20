"""Which of the table's further columns are components. None is taken for one on a guess."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from xlplanner.catalogue import Text
from xlplanner.catalogue import inputs as input_words
from xlplanner.planners.sequencing.tables import PRODUCTS, QUANTITY, USE
from xlplanner.planners.sequencing.words import inputs as words
from xlplanner.tables.grid import Cell
from xlplanner.tables.locate import vocabulary
from xlplanner.tables.names import split_brackets, squeezed, unaccented
from xlplanner.tables.numbers import own_time_unit, parse_figure
from xlplanner.tables.reader import Inputs
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import Number, YesNo
from xlplanner.tables.units import Unit, find_unit
from xlplanner.tables.values import YES_OR_NO, Column, ValueReader, is_blank

_FOR_PEOPLE = re.compile(
    r"descripcion|description|nombre|name|notas?|notes?|observaciones|comentarios?|comments?"
)
_NOT_CONSUMED = re.compile(
    r"codigo|code|id|ref|ean|precio|price|coste?|costo|importe|margen|margin|total|fecha|date|"
    r"pedido|order|orden|posicion|position|prioridad|priority|colou?r|stock|cliente|customer|"
    r"porcentaje|percent|mix|lote|batch|semana|week|ano|year|turno|shift|linea|line|"
    r"secuencia|sequence|(seq)?rank"
)
_A_SLIP_APART = 0.8  # likeness of a mistyped header to the right one


@dataclass
class Components:
    """`uses` has a figure for each row, by component."""

    uses: dict[str, list[float]] = field(default_factory=dict)
    cells: dict[str, Sequence[Cell]] = field(default_factory=dict)
    serials: list[str] = field(default_factory=list)  # of a list of units, if a column has them


def read_components(rows: Sequence[Row], reader: ValueReader, is_a_list: bool) -> Components:
    sorter = _Sorter(reader, is_a_list, has_quantities=QUANTITY.key in rows[0].cells)
    for header in dict.fromkeys(header for row in rows for header in row.matrix_cells):
        cells = [row.matrix_cells.get(header, Cell(None, row.start)) for row in rows]
        sorter.sort(header, cells)
    if options := sorter.options:
        place = sorter.found.cells[options[0]][0].place
        reader.findings.warn(words.READ_AS_OPTIONS(columns=options), place)
    return sorter.found


def warn_of_figures_past_a_gap(rows: Sequence[Row], inputs: Inputs) -> None:
    """An empty column ends the table, and would leave the components after it out in silence."""
    first = rows[0]
    last = max(cell.place.column or 0 for cell in (first.cells | first.matrix_cells).values())
    sheet = next((one for one in inputs.sheets if one.place(0, 0).sheet == first.start.sheet), None)
    beyond = [sheet.cell(row.start.row or 0, last + 2) for row in rows] if sheet else []
    figures = [cell for cell in beyond if _is_a_figure(cell)]
    if 2 * len(figures) > len(rows):
        inputs.findings.warn(words.PAST_A_GAP, figures[0].place)


class _Sorter:
    def __init__(self, reader: ValueReader, is_a_list: bool, has_quantities: bool) -> None:
        self._reader, self._is_a_list, self._has_quantities = reader, is_a_list, has_quantities
        self._time_unit: Unit | None = None
        self.found = Components()
        self.options: list[str] = []

    def sort(self, header: str, cells: Sequence[Cell]) -> None:
        filled = [cell for cell in cells if not is_blank(cell)]
        if not filled:
            return
        findings, place = self._reader.findings, filled[0].place
        figures = sum(map(_is_a_figure, filled))
        is_yes_or_no = all(squeezed(cell.text) in YES_OR_NO for cell in filled)
        if self._is_the_quantity_mistyped(header):
            findings.error(input_words.COLUMN_MISTYPED(found=header, column=QUANTITY.name), place)
        elif _FOR_PEOPLE.fullmatch(squeezed(header)):
            return
        elif self._is_a_list and not is_yes_or_no and _tells_rows_apart(cells):
            self.found.serials = self.found.serials or [cell.text for cell in cells]
            if figures and not _names_no_component(header):
                findings.warn(words.COUNTER_IGNORED(column=header), place)
        elif is_yes_or_no and not figures:
            self.options.append(header)
            self._read(
                header, Column(replace(USE, name=_named(header), kind=YesNo()), cells, place)
            )
        elif 2 * figures < len(filled) and not is_yes_or_no:
            findings.warn(words.TEXT_IGNORED(column=header), place)
        elif _names_no_component(header) and not is_yes_or_no:
            findings.warn(words.FIGURES_IGNORED(column=header), place)
        else:
            self._read_figures(header, cells)

    def _is_the_quantity_mistyped(self, header: str) -> bool:
        names = vocabulary(PRODUCTS)
        if self._has_quantities or names.match(header):
            return False
        return names.nearest(header, _A_SLIP_APART) is QUANTITY

    def _read_figures(self, header: str, cells: Sequence[Cell]) -> None:
        """Times are compared with each other, so all take the unit of the first."""
        name, bracketed = split_brackets(header)
        kind, unit = Number(), own_time_unit(bracketed, cells)
        if unit:
            self._time_unit = self._time_unit or unit
            kind = Number(self._time_unit)
            if unit != self._time_unit:
                header = f"{name} ({self._time_unit.symbol.say(self._reader.language)})"
        declared = replace(USE, name=_named(header), kind=kind)
        self._read(
            header, Column(declared, cells, cells[0].place, unit.symbol.en if unit else None)
        )

    def _read(self, header: str, column: Column) -> None:
        values = self._reader.read(column)
        self.found.uses[header] = [
            float(value) if isinstance(value, int | float) else 0.0 for value in values
        ]
        self.found.cells[header] = column.cells


def _named(header: str) -> Text:
    return Text("{header}", "{header}")(header=header)


def _is_a_figure(cell: Cell) -> bool:
    figure = parse_figure(cell.text)
    return figure is not None and (not figure.unit or find_unit(figure.unit) is not None)


def _tells_rows_apart(cells: Sequence[Cell]) -> bool:
    """As a serial number or a row number does, and a time with decimals does by chance."""
    texts = {cell.text for cell in cells if cell.text.isdigit() or not _is_a_figure(cell)}
    return len(texts - {""}) == len(cells) > 2


def _names_no_component(header: str) -> bool:
    """Going by its first and last word, as in `Precio unitario` and `Paint colour`."""
    parts = re.findall(r"[^\W_]+", unaccented(split_brackets(header)[0]))
    ends = any(_NOT_CONSUMED.fullmatch(part) for part in (*parts[:1], *parts[-1:]))
    return ends or not parts or vocabulary(PRODUCTS).match(header) is not None
