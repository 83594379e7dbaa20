"""A shop from its products, their routes and a typed sequence."""

import math
from dataclasses import replace
from itertools import islice

from xlplanner.planners.flowline.evaluate.shop import Schedule
from xlplanner.planners.flowline.problem.shop import (
    MOST_LOTS,
    MOST_MACHINES,
    MOST_OPERATIONS,
    MOST_PRODUCTS,
    Product,
    Shop,
    Step,
)
from xlplanner.planners.flowline.schema import WEEKS
from xlplanner.planners.flowline.tables.shop import PRODUCTS, ROUTES, SEQUENCE
from xlplanner.planners.flowline.words import shop as words
from xlplanner.planners.flowline.words import studies as study_words
from xlplanner.tables.reader import Inputs

_SLOWEST = 1e8  # minutes for a lot


def read_shop(inputs: Inputs) -> Shop:
    settings, findings = inputs.settings, inputs.findings
    _check_rows(inputs)
    _check_settings(inputs)
    findings.raise_errors()

    week, done = settings["week_hours"] * 60.0, settings["weeks_done"]
    shop = Shop(_products(inputs), week, settings["weeks"], bool(settings["early_setups"]))
    if shop.most_lots > MOST_LOTS or shop.most_operations > MOST_OPERATIONS:
        limits = {"lots": MOST_LOTS, "operations": MOST_OPERATIONS}
        smallest = min(inputs[PRODUCTS], key=lambda row: row["lot_size"])
        findings.error(words.TOO_BUSY(found=shop.most_lots, **limits), smallest.place("lot_size"))
    findings.raise_errors()

    numbers = {product.name: number for number, product in enumerate(shop.products)}
    lots = (numbers[row["product"]] for row in inputs[SEQUENCE] for _ in range(row["lots"]))
    typed = tuple(islice(lots, shop.most_lots))
    committed = len(Schedule(replace(shop, weeks=done), typed).entries)
    return replace(shop, typed=typed, weeks_done=done, committed=committed)


def _products(inputs: Inputs) -> tuple[Product, ...]:
    products = []
    for row in inputs[PRODUCTS]:
        steps = [step for step in inputs[ROUTES] if step["product"] == row["product"]]
        for step in steps:
            if 60 * row["lot_size"] / step["rate"] > _SLOWEST:
                inputs.findings.error(words.TOO_SLOW, step.place("rate"))
        route = tuple(Step(one["machine"], float(one["setup"]), one["rate"] / 60) for one in steps)
        demand = math.inf if row["demand"] is None else row["demand"]
        products.append(Product(row["product"], route, row["lot_size"], row["margin"], demand))
    return tuple(products)


def _check_rows(inputs: Inputs) -> None:
    findings, products = inputs.findings, inputs[PRODUCTS]
    routed = {step["product"] for step in inputs[ROUTES]}
    for row in products:
        if row["product"] is not None and row["product"] not in routed:
            findings.error(words.NO_ROUTE(product=row["product"]), row.place("product"))
    machines = list({step["machine"]: step for step in inputs[ROUTES]}.values())
    for rows, what, limit in (
        (products, PRODUCTS.name, MOST_PRODUCTS),
        (machines, words.MACHINES, MOST_MACHINES),
    ):
        if len(rows) > limit:
            findings.error(study_words.TOO_MANY(what=what, limit=limit), rows[limit].start)


def _check_settings(inputs: Inputs) -> None:
    settings, findings = inputs.settings, inputs.findings
    done, weeks = settings["weeks_done"], settings["weeks"]
    if done and weeks and done >= weeks:
        findings.error(words.NO_WEEK_LEFT(setting=WEEKS.name), settings.place("weeks_done"))
    if not inputs[SEQUENCE] and (done or settings["method"] == "simulation"):
        place = settings.place("weeks_done" if done else "method")
        findings.error(words.NEEDS_A_SEQUENCE(sheet=SEQUENCE.sheet), place)
