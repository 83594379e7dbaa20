"""Rebuild workbooks/ and the table references in docs/ from the planners' declarations."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from xlplanner import planners
from xlplanner.catalogue import LANGUAGES, say
from xlplanner.engine.creating import file_name, offers
from xlplanner.excel.functions import FUNCTIONS
from xlplanner.excel.tour import tour_name, tour_workbook
from xlplanner.planner import AnyPlanner, planner_named
from xlplanner.tables.schema import Field, Need, spellings

ROOT = Path(__file__).parents[1]

_NEEDS = {Need.VALUE: "required", Need.HEADER: "may be blank", Need.NOTHING: "optional"}


def generated_files() -> Iterator[tuple[Path, bytes]]:
    for planner in map(planner_named, planners.NAMES):
        for language in LANGUAGES:
            for example in (offer.example for offer in offers(planner)):
                path = ROOT / "workbooks" / language / file_name(planner, example, language)
                yield path, planner.workbook(example, language)
        yield ROOT / "docs" / f"{planner.name}-tables.md", "\n".join(_reference(planner)).encode()
    for language in LANGUAGES:
        path = ROOT / "workbooks" / language / tour_name(language)
        yield path, tour_workbook(language, with_answers=True)
    yield ROOT / "docs" / "functions.md", "\n".join(_functions()).encode()


def _functions() -> Iterator[str]:
    yield "# Worksheet functions\n"
    yield "Generated from their declarations by `python run.py rebuild`. They need Windows and the"
    yield "[add-in](excel.md), whose Help button opens an example of each.\n"
    yield "- Cells are read as [any input](input.md) is, and a whole column may be given."
    yield "- Arguments in brackets may be left out. An answer of several cells spills."
    yield "- A bad argument gives a text that starts with `#xlplanner:` and names the cell."
    yield "- None is volatile, and recent answers are remembered. One that searches stops at its"
    yield "  time limit and does not say whether it had a proof; Solve does.\n"
    for function in FUNCTIONS.values():
        yield f"## `{function.signature('en')}`\n\n{function.help.say('en')}\n"
        yield from (f"- `{one.name}`: {one.help.say('en')}" for one in function.arguments)
        yield ""


def _reference(planner: AnyPlanner) -> Iterator[str]:
    yield f"# Tables and settings of `{planner.name}`\n"
    yield "Generated from the planner's declarations by `python run.py rebuild`."
    yield "Either language, and any of the other names, is accepted. The unit shown applies when"
    yield "a header names none.\n"
    for table in planner.sheet_order:
        yield f"## {table.name.en} / {table.name.es}\n"
        need, size = "Required" if table.required else "Optional", f"{table.most_rows:,} rows"
        yield f"{need}, with at most {size}. {table.help.en}\n"
        yield from _fields([*table.columns, *([table.matrix.cells] if table.matrix else [])])
    yield "## Settings / Configuración\n"
    yield "Under the headers `Setting | Value` or `Parámetro | Valor`.\n"
    yield from _fields(planner.schema.settings)


def _fields(fields: Sequence[Field]) -> Iterator[str]:
    yield "| English | Spanish | need | meaning | other names |\n|---|---|---|---|---|"
    for field in fields:
        need = (
            _NEEDS[field.need]
            if field.default in (None, "")
            else f"default {say(field.shown_default, 'en')}"
        )
        others = ", ".join(dict.fromkeys(name for name, _, rank in spellings(field) if rank))
        cells = (field.header.say("en"), field.header.say("es"), need, field.help.en, others)
        yield f"| {' | '.join(cells)} |"
    yield ""


if __name__ == "__main__":
    for path, content in generated_files():
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
