"""Typed values that remember their cells."""

from dataclasses import dataclass, field
from typing import Any

from xlplanner.errors import Place


@dataclass
class Row:
    """A value is None when its cell is blank, or is faulty and already reported."""

    start: Place
    values: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    matrix: dict[str, Any] = field(default_factory=dict)  # by the header that the user typed
    faulty: bool = False

    def __getitem__(self, key: str) -> Any:
        return self.values[key]

    def place(self, key: str) -> Place:
        return self.places.get(key, self.start)
