"""Times in the unit of the durations, which a time with no unit of its own is taken to be in."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlplanner.tables import units
from xlplanner.tables.grid import Cell
from xlplanner.tables.numbers import own_time_unit
from xlplanner.tables.rows import Row


@dataclass(frozen=True)
class Times:
    unit: units.Unit

    @classmethod
    def of(cls, tasks: Sequence[Row]) -> "Times":
        header = tasks[0].units.get("duration") if tasks else None
        cells = [row.cells["duration"] for row in tasks if "duration" in row.cells]
        return cls(own_time_unit(header, cells) or units.MINUTES)

    def in_row(self, row: Row, key: str) -> float | None:
        if row[key] is None:
            return None
        return self.in_cell(row[key], row.units.get(key), row.cells[key])

    def in_cell(self, read: float, header: str | None, cell: Cell) -> float:
        """`read` is in minutes, or as it was typed if nothing names its unit."""
        if self.unit == units.MINUTES or not own_time_unit(header, [cell]):
            return read
        return float(f"{units.MINUTES.convert(read, self.unit):.15g}")  # 7 s is 7 again
