"""Writing a template or an example to a new file."""

from pathlib import Path

from xlplanner.catalogue import Language
from xlplanner.catalogue import files as words
from xlplanner.errors import FileError
from xlplanner.files.saving import ensure_writable, unused_name, write_atomically
from xlplanner.planner import AnyPlanner, planner_named
from xlplanner.report.template import Example


def file_name(planner: AnyPlanner, example: Example, language: Language) -> str:
    return f"{planner.name}-{example.name.say(language)}.xlsx"


def create(name: str, filled: bool, language: Language, path: Path | None) -> Path:
    """Never over a file that holds anything else: it may be a template already filled in."""
    planner = planner_named(name)
    example = planner.examples[0] if filled else planner.template
    content = planner.workbook(example, language)
    if path is None or path.is_dir():
        path = (path or Path()) / file_name(planner, example, language)
        if not _holds(path, content):
            path = unused_name(path)
    elif not path.suffix:
        path = path.with_suffix(".xlsx")
    if path.suffix.lower() != ".xlsx":
        raise FileError(words.WRONG_SUFFIX(path=path, suffix=".xlsx"))
    if not _holds(path, content):
        if path.exists():
            raise FileError(words.EXISTS(path=path))
        ensure_writable(path)
        write_atomically(path, content)
    return path


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False
