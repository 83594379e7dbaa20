"""The tables that a moulding workbook holds."""

from xlplanner.planners.moulding.tables.changeovers import COLOURS, SPECIAL, TONES
from xlplanner.planners.moulding.tables.common import (
    COLOUR_ID,
    DARK,
    LIGHT,
    LINE_ID,
    ORDER_ID,
    REFERENCE_ID,
    TONE_ID,
)
from xlplanner.planners.moulding.tables.lines import LINES, RUNNING, STOPS
from xlplanner.planners.moulding.tables.orders import ORDERS, PRODUCTS

__all__ = [
    "COLOURS",
    "COLOUR_ID",
    "DARK",
    "LIGHT",
    "LINES",
    "LINE_ID",
    "ORDERS",
    "ORDER_ID",
    "PRODUCTS",
    "REFERENCE_ID",
    "RUNNING",
    "SPECIAL",
    "STOPS",
    "TONES",
    "TONE_ID",
]
