"""What a line costs, and what it would cost after a change, from running totals kept along it."""

from typing import NamedTuple

import numpy as np

from xlplanner.planners.moulding.search.arrays import Layout, Plant, changeover
from xlplanner.solving.kernels import Ints, Records, helper, inlined

ROUNDING = 1e-7  # minutes
OVERRUN = 1e9  # the lateness charged for a stop outside its window, which no plan may have


class Mark(NamedTuple):
    """A line part-way through its jobs."""

    time: float
    cost: float
    late: float
    last: int
    stop: int  # the next one due


# A `Mark` before each position of a line, with what is known of the lots from there on.
TRAIL = np.dtype(
    [
        ("time", "f8"),
        ("cost", "f8"),
        ("late", "f8"),
        ("last", "i8"),
        ("stop", "i8"),
        ("slack", "f8"),  # how much later they could all end
        ("lots", "i8"),
    ],
    align=True,
)


class Edit(NamedTuple):
    """Put the first `count` of some new nodes in place of positions `start` to `end` of a line."""

    line: int
    start: int
    end: int
    count: int  # type: ignore[assignment]


@inlined
def fits_before_stop(plant: Plant, line: int, stop: int, lot: int, end: float) -> bool:
    if stop == plant.lines[line]["end_stop"]:
        return True
    return bool(end + changeover(plant, lot, stop) <= plant.nodes[stop]["deadline"] + ROUNDING)


@inlined
def overrun(minutes: float) -> float:
    return OVERRUN * (1 + minutes / 1000) if minutes > ROUNDING else 0.0


@inlined
def after_stop(plant: Plant, line: int, mark: Mark) -> Mark:
    stop, minutes = plant.nodes[mark.stop], changeover(plant, mark.last, mark.stop)
    start = max(mark.time + minutes, stop["earliest"])
    end = start + stop["duration"]
    cost = mark.cost + end + plant.lines[line]["weight"] * minutes
    return Mark(end, cost, mark.late + overrun(start - stop["deadline"]), mark.stop, mark.stop + 1)


@inlined
def after(plant: Plant, line: int, mark: Mark, node: int) -> Mark:
    """Run `node` next. A stop that a lot has already forced ahead is passed over."""
    while node < plant.lots or mark.stop <= node:
        if node < plant.lots:
            minutes = changeover(plant, mark.last, node)
            end = mark.time + minutes + plant.nodes[node]["quantity"] * plant.lines[line]["pace"]
            if fits_before_stop(plant, line, mark.stop, node, end):
                cost = mark.cost + end + plant.lines[line]["weight"] * minutes
                late = mark.late + max(0.0, end - plant.nodes[node]["deadline"])
                return Mark(end, cost, late, node, mark.stop)
        mark = after_stop(plant, line, mark)
    return mark


@inlined
def at_start(plant: Plant, line: int) -> Mark:
    about = plant.lines[line]
    return Mark(about["free_at"], about["free_at"], 0.0, about["origin"], about["first_stop"])


@inlined
def mark_at(trails: Records, line: int, position: int) -> Mark:
    kept = trails[line, position]
    return Mark(kept["time"], kept["cost"], kept["late"], kept["last"], kept["stop"])


@inlined
def is_idle(plant: Plant, line: int, size: int) -> bool:
    """Whether `size` nodes are only the line's stops, which are then dropped."""
    about = plant.lines[line]
    return bool(size == about["end_stop"] - about["first_stop"] and not about["running"])


@inlined
def price(plant: Plant, layout: Layout, trails: Records, line: int) -> tuple[float, float]:
    """The line's lateness and cost."""
    if is_idle(plant, line, layout.sizes[line]):
        return 0.0, 0.0
    end = trails[line, layout.sizes[line]]
    return end["late"], end["cost"]


@inlined
def price_after(
    plant: Plant, layout: Layout, trails: Records, edit: Edit, nodes: Ints
) -> tuple[float, float]:
    line, size = edit.line, layout.sizes[edit.line]
    if is_idle(plant, line, size + edit.count - (edit.end - edit.start)):
        return 0.0, 0.0
    mark = mark_at(trails, line, edit.start)
    for index in range(edit.count):
        mark = after(plant, line, mark, nodes[index])
    for position in range(edit.end, size):
        was = trails[line, position]
        if mark.last == was["last"] and mark.stop == was["stop"] == plant.lines[line]["end_stop"]:
            # With no stop ahead the rest only shifts, and nothing in it turns late or early.
            shift = mark.time - was["time"]
            if max(shift, 0.0) <= was["slack"]:
                rest = trails[line, size]["cost"] - was["cost"] + shift * was["lots"]
                return mark.late, mark.cost + rest
        mark = after(plant, line, mark, layout.order[line, position])
    return mark.late, mark.cost


@helper
def retrace(plant: Plant, layout: Layout, trails: Records, where: Ints, line: int) -> None:
    """Renew a line's trail, and the line and position of each of its nodes in `where`."""
    mark, size = at_start(plant, line), layout.sizes[line]
    for position in range(size + 1):
        kept = trails[line, position]
        kept["time"], kept["cost"], kept["late"] = mark.time, mark.cost, mark.late
        kept["last"], kept["stop"] = mark.last, mark.stop
        if position < size:
            node = layout.order[line, position]
            where[node, 0], where[node, 1] = line, position
            mark = after(plant, line, mark, node)
    slack, lots = np.inf, 0
    for position in range(size - 1, -1, -1):
        node, kept = layout.order[line, position], trails[line, position]
        if node < plant.lots:
            slack = min(slack, plant.nodes[node]["deadline"] - trails[line, position + 1]["time"])
            lots += 1
        kept["slack"], kept["lots"] = slack, lots


@helper
def apply_edit(layout: Layout, edit: Edit, nodes: Ints) -> None:
    order, size = layout.order[edit.line], layout.sizes[edit.line]
    growth = edit.count - (edit.end - edit.start)
    for moved in range(size - edit.end if growth else 0):
        position = size - 1 - moved if growth > 0 else edit.end + moved
        order[position + growth] = order[position]
    for index in range(edit.count):
        order[edit.start + index] = nodes[index]
    layout.sizes[edit.line] = size + growth
