"""A report: pages of notes, figures, tables and charts, in no language and no file format yet."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import Enum, auto

from xlplanner.catalogue import Text

Words = Text | str


class Tone(Enum):
    PLAIN = auto()
    QUIET = auto()
    GOOD = auto()
    WARNING = auto()
    BAD = auto()


@dataclass(frozen=True)
class Heading:
    text: Words
    new_page: bool = False


@dataclass(frozen=True)
class Note:
    text: Words
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True)
class Figure:
    label: Text
    value: float | datetime
    caption: Words = ""
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True)
class Figures:
    figures: Sequence[Figure]


@dataclass(frozen=True)
class Paint:
    """How a kind of bar looks, and its name in the legend."""

    name: Words
    colour: str  # as #RRGGBB
    hatched: bool = False


@dataclass(frozen=True)
class Painted:
    """A table cell with a fill."""

    value: Words
    colour: str


@dataclass(frozen=True)
class Alarming:
    """A table cell that calls for attention."""

    value: Words | float


Entry = Words | float | datetime | Painted | Alarming | None


@dataclass(frozen=True)
class Column:
    header: Words
    decimals: int | None = None  # None: as many as the values need, up to three
    wraps: bool = False


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]
    total: Sequence[Entry] | None = None
    filtered: bool = False  # with a filter and a frozen header; at most one on a page
    grouped: bool = False  # with a rule wherever the first column changes


@dataclass(frozen=True)
class Bar:
    start: datetime
    end: datetime
    paint: Paint
    label: str = ""  # shown if it fits


@dataclass(frozen=True)
class Gantt:
    """Bars of a row are in order and do not overlap. An overview is always one chart."""

    title: Text
    row_title: Text
    rows: Sequence[tuple[str, Sequence[Bar]]]
    overview: bool = False


@dataclass(frozen=True)
class StackedBars:
    title: Text
    category_title: Text
    value_title: Text
    categories: Sequence[str]
    series: Sequence[tuple[Paint, Sequence[float]]]


Chart = Gantt | StackedBars
Block = Heading | Note | Figures | Table | Chart


@dataclass(frozen=True)
class Page:
    role: str  # the same in every language and release, so that a later run finds the sheet
    name: Words
    title: Text
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    """A planner's view of a plan. The summary page is built from all but `pages`."""

    figures: Sequence[Figure]
    baseline: Text  # the naive plan, in words
    baseline_objective: float
    method_notes: Sequence[Text]
    chart: Chart
    pages: Sequence[Page]
