"""What goes wrong on the user's side, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

from xlplanner.catalogue import Language, Text, system_language


@dataclass(frozen=True, slots=True)
class Place:
    """A cell, with row and column counted from 0, or something without cells such as `--set`."""

    sheet: str
    row: int | None = None
    column: int | None = None

    @property
    def cell(self) -> str | None:
        if self.row is None or self.column is None:
            return None
        letters, rest = "", self.column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.row + 1}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}" if self.cell else self.sheet


@dataclass(frozen=True)
class Remark:
    """An error, a warning or a broken rule, in no language yet."""

    text: Text
    place: Place | None = None

    def say(self, language: Language) -> str:
        words = self.text.say(language)
        return f"{self.place}: {words}" if self.place else words

    def to_dict(self, language: Language) -> dict[str, str | None]:
        return {
            "sheet": self.place.sheet if self.place else None,
            "cell": self.place.cell if self.place else None,
            "message": self.say(language),
        }


class InputError(Exception):
    """The input cannot be used. `problems` lists everything that is wrong with it."""

    def __init__(self, remarks: Text | Iterable[Remark], language: Language | None = None) -> None:
        self.remarks = [Remark(remarks)] if isinstance(remarks, Text) else list(remarks)
        self.language = language
        super().__init__(self.remarks)

    @property
    def problems(self) -> list[dict[str, str | None]]:
        """One `{"sheet", "cell", "message"}` for each problem."""
        return [remark.to_dict(self.language or system_language()) for remark in self.remarks]

    def __str__(self) -> str:
        return "\n".join(str(problem["message"]) for problem in self.problems)


class FileError(InputError):
    """A file cannot be opened or written."""
