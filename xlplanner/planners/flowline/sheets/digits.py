"""Figures here may be of any size, so their decimals follow from it."""

import math

from xlplanner.catalogue import Text

_MOST_DECIMALS = 9


def decimals_for(value: float, digits: int = 4) -> int:
    """As many as show that number of significant digits."""
    return (
        min(_MOST_DECIMALS, max(0, digits - 1 - math.floor(math.log10(value)))) if value > 0 else 0
    )


def written(value: float, decimals: int) -> Text:
    shape = f"{{value:,.{decimals}f}}"
    return Text(shape, shape)(value=value)


def rounded_up(half_width: float, decimals: int) -> float:
    """A margin of error is never understated."""
    return math.ceil(half_width * 10.0**decimals) / 10.0**decimals


def margin_written(half_width: float, decimals: int) -> Text:
    return written(rounded_up(half_width, decimals), decimals)
