"""Tasks and crews as they were typed, in either layout, each figure with its cell."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from xlplanner.catalogue import Text
from xlplanner.catalogue import inputs as input_words
from xlplanner.errors import Place
from xlplanner.tables.names import id_key, nearest, squeezed, unaccented
from xlplanner.tables.rows import Row
from xlplanner.tables.schema import NO_TEXT

_KIND_OF = re.compile(r"^(de |of )?((tipo|type|especialidad|skill)(?![a-z]{4}))?")
_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")


class Spot(NamedTuple):
    line: str | None
    station: str


class Count(NamedTuple):
    operators: int
    place: Place


BySkill = dict[str, Count]  # by `skill_key`


@dataclass
class TypedTask:
    model: str
    row: Row  # of the table of tasks
    duration: float
    needs: BySkill

    @property
    def name(self) -> str:
        return str(self.row["task"])


@dataclass
class TypedCrew:
    line: str | None
    station: str | None
    place: Place
    counts: BySkill


@dataclass
class Skills:
    """Their names as first typed, by key."""

    names: dict[str, str] = field(default_factory=dict)
    faulty: set[str] = field(default_factory=set)  # with a cell that could not be read

    def add(self, name: str) -> str:
        self.names.setdefault(key := skill_key(name), name)
        return key


def skill_key(name: str) -> str:
    """`tipo II`, `type 2` and `2` are one skill."""
    key = squeezed(_KIND_OF.sub("", unaccented(name)))
    return str(_NUMERALS.index(key) + 1) if key in _NUMERALS else key.lstrip("0") or key


def unknown(found: str, table: Text | str, known: Iterable[str]) -> Text:
    return input_words.ID_UNKNOWN(found=found, table=table, hint=did_you_mean(found, known))


def did_you_mean(found: str, known: Iterable[str]) -> Text:
    near = nearest(id_key(found), {id_key(name): name for name in known})
    return input_words.DID_YOU_MEAN(nearest=near) if near else NO_TEXT
