"""Where to draw the nodes and arrows of a precedence graph, so that few arrows cross.

Nodes stand in columns (Sugiyama's method). An arrow that passes a column gets a row of its own
there, so it never runs through a node.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from xlplanner.graphs import Links, inverted

Point = tuple[float, float]

_SWEEPS = 4
_PASSAGE = 0.4  # the rows that a passing arrow takes


@dataclass(frozen=True)
class Layout:
    nodes: Sequence[Point]
    arrows: Sequence[Sequence[Point]]

    @property
    def size(self) -> Point:
        xs, ys = zip(*self.nodes, *(point for arrow in self.arrows for point in arrow), strict=True)
        return max(xs) + 1, max(ys) - min(ys) + 1


def lay_out(before: Links, rows: int) -> Layout:
    """Every node must be numbered after those before it. A column holds at most `rows`."""
    links = _essential(before)
    column = _columns(links, rows)
    paths = []
    for node, earlier in enumerate(links):
        for start in earlier:
            passed = range(column[start] + 1, column[node])
            paths.append([start, *range(len(column), len(column) + len(passed)), node])
            column += passed
    left: list[list[int]] = [[] for _ in column]
    for path in paths:
        for one, other in pairwise(path):
            left[other].append(one)
    heights = [1.0] * len(before) + [_PASSAGE] * (len(column) - len(before))
    stacks = inverted([[at] for at in column])[: max(column) + 1]
    row, right = [0.0] * len(column), inverted(left)
    for _ in range(_SWEEPS):
        for neighbours, sweep in ((right, stacks[::-1]), (left, stacks)):
            for stack in sweep:
                wanted = {n: fmean(row[m] for m in neighbours[n] or [n]) for n in stack}
                _stack(wanted, heights, row)
    points = list(zip(column, row, strict=True))
    return Layout(points[: len(before)], [[points[node] for node in path] for path in paths])


def _essential(before: Links) -> list[list[int]]:
    """Without the links that others imply."""
    ancestors: list[set[int]] = []
    links = []
    for earlier in before:
        implied = {other for node in earlier for other in ancestors[node]}
        links.append([node for node in earlier if node not in implied])
        ancestors.append(implied.union(earlier))
    return links


def _columns(before: Links, rows: int) -> list[int]:
    """As far left as can be, except that a first task stands just before what it leads to."""
    column: list[int] = []
    for earlier in before:
        at = max((column[node] + 1 for node in earlier), default=0)
        while column.count(at) >= rows:
            at += 1
        column.append(at)
    for node, later in enumerate(inverted(before)):
        if later and not before[node]:
            closer = range(column[node] + 1, min(column[other] for other in later))
            column[node] = max((c for c in closer if column.count(c) < rows), default=column[node])
    return column


def _stack(wanted: dict[int, float], heights: Sequence[float], row: list[float]) -> None:
    """Put each as near its wanted row as it can be. Those that would overlap move as a block."""
    blocks: list[tuple[list[int], list[float], float]] = []  # members, offsets, top
    for node in sorted(wanted, key=wanted.__getitem__):
        members = [node]
        while True:
            offsets, bottom = [], 0.0
            for member in members:
                offsets.append(bottom + heights[member] / 2)
                bottom += heights[member]
            top = fmean(wanted[m] - offset for m, offset in zip(members, offsets, strict=True))
            if not blocks or blocks[-1][2] + sum(heights[m] for m in blocks[-1][0]) <= top:
                break
            members = blocks.pop()[0] + members
        blocks.append((members, offsets, top))
    for members, offsets, top in blocks:
        for member, offset in zip(members, offsets, strict=True):
            row[member] = top + offset
