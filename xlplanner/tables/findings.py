"""The errors and warnings gathered while reading, so that all are told at once."""

from dataclasses import dataclass, field

from xlplanner.catalogue import Language, Text
from xlplanner.errors import InputError, Place, Remark


class Unreadable(Exception):  # noqa: N818
    """One cell cannot be read, for the reason in `text`."""

    def __init__(self, text: Text) -> None:
        self.text = text


@dataclass
class Findings:
    language: Language  # of the messages
    errors: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)
    obstacles: list[Remark] = field(default_factory=list)  # why sound inputs allow no plan

    def error(self, text: Text, place: Place | None = None) -> None:
        self.errors.append(Remark(text, place))

    def warn(self, text: Text, place: Place | None = None) -> None:
        self.warnings.append(Remark(text, place))

    def withdraw(self, sheet: str) -> None:
        """The warnings about a sheet that a planner has read in a way of its own."""
        self.warnings[:] = [
            one for one in self.warnings if not one.place or one.place.sheet != sheet
        ]

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(sorted(dict.fromkeys(self.errors), key=_reading_order), self.language)


def _reading_order(remark: Remark) -> tuple[str, int, int]:
    place = remark.place or Place("")
    return place.sheet, place.row or 0, place.column or 0
