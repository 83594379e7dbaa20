"""The criteria straight from their definitions, every sequence of a small case, and such cases."""

import math
from dataclasses import replace

from hypothesis import strategies as st

from xlplanner.planners.sequencing.criteria import CRITERIA
from xlplanner.planners.sequencing.planner import PLANNER
from xlplanner.planners.sequencing.problem import NOTHING, Plan, Problem, Product

_NORMS = {
    "sdq": lambda gaps: sum(gap * gap for gap in gaps),
    "sdr": lambda gaps: sum(map(abs, gaps)),
    "sdm": lambda gaps: max(map(abs, gaps)),
    "max": lambda gaps: max(map(abs, gaps)),
    "monden": lambda gaps: math.hypot(*gaps),
}


def problem_of(quantities, uses=None, criterion="sdq", **rest):
    uses = uses or [()] * len(quantities)
    products = tuple(
        Product(chr(ord("A") + at) if at < 26 else f"P{at}", int(quantity), tuple(map(float, used)))
        for at, (quantity, used) in enumerate(zip(quantities, uses, strict=True))
    )
    components = tuple(f"C{at + 1}" for at in range(len(uses[0])))
    return Problem(products, components, CRITERIA[criterion], **rest)


def solve(problem, method, run):
    return PLANNER.method(method).solve(replace(problem, method=method, window=1000), run)


def cost_of(problem, order):
    """With the price of its moves."""
    form, _, name = problem.criterion.key.rpartition("-")
    quantities, units = [one.quantity for one in problem.products], len(order)
    earlier = problem.previous.order if problem.previous else ()
    moves = sum(was not in (NOTHING, now) for was, now in zip(earlier, order, strict=False))
    cost = problem.move_price * moves
    if form == "dates":
        ideal = [
            (order[: at + 1].count(i) - 0.5) * units / quantities[i] for at, i in enumerate(order)
        ]
        return cost + _NORMS[name]([k - due for k, due in enumerate(ideal, 1)])
    columns = list(zip(*(one.uses for one in problem.products), strict=True))
    if not columns or problem.prefers_products:
        columns = [[one is other for other in problem.products] for one in problem.products]
    for column_gaps, k in zip(_gaps(columns, quantities, order), range(1, units + 1), strict=True):
        cost += _NORMS[name]([gap / k if form else gap for gap in column_gaps])
    return cost


def _gaps(columns, quantities, order):
    rates = [sum(n * u for n, u in zip(c, quantities, strict=True)) / len(order) for c in columns]
    used = [0] * len(columns)
    for k, product in enumerate(order, 1):
        used = [total + column[product] for total, column in zip(used, columns, strict=True)]
        yield [total - k * rate for total, rate in zip(used, rates, strict=True)]


def sequences(left):
    if not any(left):
        yield ()
    for product, count in enumerate(left):
        if count:
            rest = [*left[:product], count - 1, *left[product + 1 :]]
            yield from ((product, *tail) for tail in sequences(rest))


def keeps_pins(problem, order):
    return all(order[position] == product for position, product in problem.pins.items())


def optimum(problem):
    every = sequences([one.quantity for one in problem.products])
    return min(cost_of(problem, order) for order in every if keeps_pins(problem, order))


@st.composite
def problems(draw, criterion, components=None, steered=False):
    counts = st.lists(st.integers(0, 4), min_size=2, max_size=4)
    quantities = draw(counts.filter(lambda drawn: 3 <= sum(drawn) <= 8))
    width = draw(st.integers(0, 3)) if components is None else components
    figure = draw(st.sampled_from([st.integers(0, 4), st.integers(0, 900).map(lambda n: n / 100)]))
    uses = [[draw(figure) for _ in range(width)] for _ in quantities]
    problem = problem_of(quantities, uses, criterion)
    if not steered:
        return problem
    order = draw(st.permutations([i for i, count in enumerate(quantities) for _ in range(count)]))
    pinned = draw(st.sets(st.integers(0, len(order) - 1), max_size=3))
    # The earlier plan was for other quantities.
    any_product = st.integers(NOTHING, len(quantities) - 1)
    earlier = [i if at in pinned else draw(any_product) for at, i in enumerate(order)]
    return replace(
        problem,
        previous=Plan((*earlier, *draw(st.lists(any_product, max_size=2)))),
        pins={at: order[at] for at in pinned},
        move_price=draw(st.sampled_from([0, 0.05, 0.6, 7])),
    )
