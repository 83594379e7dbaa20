"""From the rows of the products table to a problem."""

import zlib
from collections.abc import Iterator, Sequence

import numpy as np

from xlplanner.catalogue import inputs as input_words
from xlplanner.planners.sequencing.criteria import CRITERIA, Norm
from xlplanner.planners.sequencing.problem import (
    Problem,
    Product,
)
from xlplanner.planners.sequencing.reading.components import (
    Components,
    read_components,
    warn_of_figures_past_a_gap,
)
from xlplanner.planners.sequencing.tables import (
    MOST_COMPONENTS,
    MOST_PRODUCTS,
    MOST_UNITS,
    PRODUCTS,
    QUANTITY,
)
from xlplanner.planners.sequencing.words import inputs as words
from xlplanner.planners.sequencing.words import results as names
from xlplanner.tables.findings import Findings
from xlplanner.tables.reader import Inputs
from xlplanner.tables.rows import Row
from xlplanner.tables.values import is_blank

_LONGEST_NAME = 40  # characters, of a product that is named after its components
_MOST_TERMS = 200_000  # in the integer model
_DROWNS_THE_REST = 100  # times their variance together

_Uses = tuple[float, ...]


def read_problem(inputs: Inputs) -> Problem:
    rows, settings, findings = inputs[PRODUCTS], inputs.settings, inputs.findings
    if not rows:
        findings.raise_errors()
    typed = [row for row in rows if "quantity" in row.cells and not is_blank(row.cells["quantity"])]
    repeats = len({row["product"] for row in rows}) < len(rows)
    is_a_list = not typed or (repeats and all(row["quantity"] == 1 for row in rows))
    for row in rows:
        if typed and is_blank(row.cells["quantity"]):
            findings.error(input_words.VALUE_MISSING(column=QUANTITY.name), row.place("quantity"))
    components = read_components(rows, inputs.reader, is_a_list)
    warn_of_figures_past_a_gap(rows, inputs)
    findings.raise_errors()

    grouping = _Grouping(rows, components, findings)
    products = grouping.of_units(repeats) if is_a_list else grouping.of_quantities()
    problem = Problem(
        tuple(products),
        tuple(components.uses),
        CRITERIA[settings["criterion"]],
        bool(settings["ignore_components"]),
        settings["method"],
        settings["window"],
    )
    _check_size(problem, rows[0], findings)
    findings.raise_errors()
    _check_method(problem, settings, findings)
    _check_scales(problem, components, findings)
    return problem


class _Grouping:
    def __init__(self, rows: Sequence[Row], components: Components, findings: Findings) -> None:
        self._rows, self._components, self._findings = rows, components, findings
        self._uses: list[_Uses] = [*zip(*components.uses.values(), strict=True)] or [()] * len(rows)

    def of_quantities(self) -> Iterator[Product]:
        """Rows of one product add up, as its orders would."""
        for name, numbers in self._by_name().items():
            first, *others = (self._rows[number] for number in numbers)
            for number, row in zip(numbers[1:], others, strict=True):
                about = {"product": name, "other": first.place("product")}
                if self._uses[number] != self._uses[numbers[0]]:
                    self._findings.error(words.USES_DISAGREE(**about), row.place("product"))
            quantity = sum(row["quantity"] for row in (first, *others))
            if others:
                added = words.ROWS_ADDED(product=name, count=len(numbers), quantity=quantity)
                self._findings.warn(added, others[0].place("product"))
            yield Product(name, quantity, self._uses[numbers[0]], place=first.place("quantity"))

    def of_units(self, names_repeat: bool) -> list[Product]:
        """Units are of one product if they have the same name and use the same."""
        if not names_repeat:
            return self._of_unnamed_units()
        products, split = [], []
        for name, numbers in self._by_name().items():
            variants = self._by_uses(numbers)
            split += [name] * (len(variants) > 1)
            for uses, members in variants.items():
                label = f"{name}: {self._label(uses, [*variants])}" if len(variants) > 1 else name
                products.append(self._product(label, members, self._components.serials))
        if split:
            self._findings.warn(words.SPLIT_IN_VARIANTS(products=split), self._rows[0].start)
        return products

    def _of_unnamed_units(self) -> list[Product]:
        """No name comes twice: either they are serial numbers, or the quantities are missing."""
        rows, kinds = self._rows, self._by_uses(range(len(self._rows)))
        if not self._components.uses or 2 * len(kinds) > len(rows):
            self._findings.error(words.NO_QUANTITIES(column=QUANTITY.name), rows[0].start)
            self._findings.raise_errors()
        about = {"units": len(rows), "count": len(kinds), "columns": [*self._components.uses]}
        self._findings.warn(words.GROUPED_BY_USES(**about), rows[0].start)
        serials = [row["product"] for row in rows]
        return [
            self._product(self._label(uses, [*kinds]), members, serials)
            for uses, members in kinds.items()
        ]

    def _product(self, name: str, members: Sequence[int], serials: Sequence[str]) -> Product:
        own = tuple(serials[number] for number in members) if serials else ()
        place = self._rows[members[0]].place("product")
        return Product(name, len(members), self._uses[members[0]], own, place)

    def _label(self, uses: _Uses, among: Sequence[_Uses]) -> str:
        """After what sets it apart, so that pins hold when the list is sorted or grows."""
        parts = [
            name if use == 1 else f"{name}×{use:.12g}"
            for at, (name, use) in enumerate(zip(self._components.uses, uses, strict=True))
            if use and any(other[at] != use for other in among)
        ]
        label = "+".join(parts) or "base"
        return label if len(label) <= _LONGEST_NAME else f"T-{zlib.crc32(label.encode()):08X}"

    def _by_name(self) -> dict[str, list[int]]:
        groups: dict[str, list[int]] = {}
        for number, row in enumerate(self._rows):
            groups.setdefault(row["product"], []).append(number)
        return groups

    def _by_uses(self, numbers: Sequence[int]) -> dict[_Uses, list[int]]:
        groups: dict[_Uses, list[int]] = {}
        for number in numbers:
            groups.setdefault(self._uses[number], []).append(number)
        return groups


def _check_size(problem: Problem, first: Row, findings: Findings) -> None:
    if not problem.units:
        findings.error(words.NOTHING_TO_MAKE, first.place("quantity"))
    for text, count, limit in (
        (words.TOO_MANY_UNITS, problem.units, MOST_UNITS),
        (words.TOO_MANY_PRODUCTS, len(problem.products), MOST_PRODUCTS),
        (words.TOO_MANY_COMPONENTS, len(problem.components), MOST_COMPONENTS),
    ):
        if count > limit:
            findings.error(text(count=count, limit=limit), first.start)


def _check_method(problem: Problem, settings: Row, findings: Findings) -> None:
    method, criterion, place = settings["method"], problem.criterion, settings.place("method")
    about = {"method": method, "criterion": names.CRITERIA[criterion.key]}
    is_linear = criterion.norm in (Norm.SUM, Norm.LARGEST) and not criterion.is_by_date
    terms = problem.units * (
        3 * len(problem.products) + np.count_nonzero(problem.uses(problem.levels_components))
    )
    if method == "bdp" and criterion.is_by_date:
        findings.error(words.NOT_FOR_DATES(**about), place)
    elif method == "milp" and not is_linear:
        findings.error(words.NOT_LINEAR(**about), place)
    elif method == "milp" and terms > _MOST_TERMS:
        findings.error(words.MODEL_TOO_LARGE(count=int(terms), limit=_MOST_TERMS), place)


def _check_scales(problem: Problem, components: Components, findings: Findings) -> None:
    """Grams beside pieces, or a price that passed for a component, would decide everything."""
    if not problem.levels_components:
        return
    uses = problem.uses(of_components=True)
    variances = problem.quantities @ (uses - problem.quantities @ uses / problem.units) ** 2
    *rest, largest = np.argsort(variances)
    if variances[largest] > _DROWNS_THE_REST * variances[rest].sum() > 1e-9:
        name = problem.components[largest]
        findings.warn(words.DROWNS_THE_REST(column=name), components.cells[name][0].place)
