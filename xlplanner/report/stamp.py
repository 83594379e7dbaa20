"""The hidden cell by which a result sheet is known again, in any file format."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from itertools import islice

from xlplanner.tables.grid import Sheet

FORMAT = 1

_PREFIX = "xlplanner:"
_ROWS_SEARCHED = 20  # the user may insert rows above it


@dataclass(frozen=True)
class Stamp:
    planner: str
    role: str
    sheet: str  # a copy or a renamed sheet no longer matches this, and so becomes the user's
    settings: Mapping[str, str] = field(default_factory=dict)  # given with --set
    format: int = FORMAT

    def __str__(self) -> str:
        return _PREFIX + json.dumps(asdict(self), ensure_ascii=False)


def stamp_of(sheet: Sheet) -> Stamp | None:
    for cells in islice(sheet.rows.values(), _ROWS_SEARCHED):
        for value in cells.values():
            if isinstance(value, str) and value.startswith(_PREFIX + "{"):
                try:
                    stored = json.loads(value.removeprefix(_PREFIX))
                    settings = {name: str(given) for name, given in stored["settings"].items()}
                    names = (str(stored[key]) for key in ("planner", "role", "sheet"))
                    return Stamp(next(names), next(names), next(names), settings)
                except (ValueError, KeyError, AttributeError):
                    continue
    return None
