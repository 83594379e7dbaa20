"""Days of the week as people type them."""

import re

from xlplanner.tables.names import unaccented

_DAYS_OF_THE_WEEK = (
    "lunes monday", "martes tuesday", "miercoles wednesday", "jueves thursday", "viernes friday",
    "sabados saturday", "domingos sunday",
)  # fmt: skip
_INITIALS = "lmxjvsd"  # only the Spanish ones tell every day apart
_EVERY_DAY = re.compile(r"todos( los dias)?|diario|cada dia|all( days)?|daily|every ?day")


def parse_weekdays(text: str) -> frozenset[int] | None:
    """`lunes a viernes`, `L-V` or `Mon, Wed and Sat`, with Monday as 0. None if it is not clear."""
    text = unaccented(text).strip()
    if _EVERY_DAY.fullmatch(text):
        return frozenset(range(7))
    text = re.sub(r"\s*([-–]|\b(a|al|hasta|to|through)\b)\s*", "-", text.replace(".", " "))
    days: set[int] = set()
    for part in re.sub(r"[,;/&]|\b(y|and|de|desde|from)\b", " ", text).split():
        ends = [day for name in part.split("-") if (day := _weekday(name)) is not None]
        if not len(ends) == part.count("-") + 1 <= 2:
            return None
        days.update((ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1))
    return frozenset(days) or None


def _weekday(text: str) -> int | None:
    if len(text) < 2:
        return _INITIALS.index(text) if text and text in _INITIALS else None
    names = (both.split() for both in _DAYS_OF_THE_WEEK)
    return next(
        (day for day, own in enumerate(names) if any(n.startswith(text) for n in own)), None
    )
