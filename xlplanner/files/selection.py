"""Which sheet a workbook opens on.

A sheet's own part says whether it is selected, and with two selected Excel edits both at once.
The user's parts are never rewritten, so results can take the focus only where none has it.
"""

import re

from xlplanner.files.package import Package

_SELECTED = re.compile(rb""" tabSelected=["'](?:1|true)["']""")


def unselected(sheet: bytes) -> bytes:
    return _SELECTED.sub(b"", sheet, count=1)


def without_selection(content: bytes) -> bytes:
    """For a template: Excel still opens it on its first sheet."""
    package = Package(content)
    for part in package.sheets().values():
        package.parts[part] = unselected(package.parts[part])
    return package.to_bytes()


def open_on(package: Package, sheet: str) -> None:
    if not any(_SELECTED.search(package.parts[part]) for part in package.sheets().values()):
        _select(package, sheet)


def move_selection(package: Package, sheet: str) -> None:
    """For a copy, whose parts may be rewritten."""
    for part in package.sheets().values():
        for sheet_view in package.edit(part).iterfind("{*}sheetViews/*"):
            sheet_view.attrib.pop("tabSelected", "")
    _select(package, sheet)


def _select(package: Package, sheet: str) -> None:
    parts = package.sheets()
    view = package.edit(package.workbook).find("{*}bookViews/*")
    if view is None:
        return
    for attribute in ("activeTab", "firstSheet"):
        view.set(attribute, str(list(parts).index(sheet)))
    for sheet_view in package.edit(parts[sheet]).iterfind("{*}sheetViews/*"):
        sheet_view.set("tabSelected", "1")
