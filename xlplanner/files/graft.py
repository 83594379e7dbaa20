"""Moving rendered sheets into the user's workbook.

Only the workbook part, its relationships, the content types and the styles are rewritten. Every
other part of the user's keeps its bytes, so nothing that a library does not know can be lost.
"""

import re
from collections.abc import Mapping
from copy import deepcopy
from html import unescape
from itertools import chain

from lxml import etree

from xlplanner.files.graft_styles import merge_styles
from xlplanner.files.package import (
    MAIN,
    RELATIONS,
    Element,
    Package,
    ordered_child,
    parsed,
    serialised,
)
from xlplanner.files.selection import unselected

_SUFFIXES = {
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml": ".xlsx",
    "application/vnd.ms-excel.sheet.macroEnabled.main+xml": ".xlsm",
}
_CELL = re.compile(rb'(<c r="\w+")(?: s="(\d+)")?(?: t="s"><v>(\d+)</v>)?')
_CELLS = re.compile(rb"<(?:\w+:)?sheetData>.*</(?:\w+:)?sheetData>", re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_END = b"</worksheet>"
_STRING = re.compile(rb"<si>(.*?)</si>", re.DOTALL)
_LINK = f"{{{RELATIONS}}}id"
_UP_TO_CALCULATION = ("sheets", "functionGroups", "externalReferences", "definedNames", "calcPr")


def suffix_of(host: Package) -> str | None:
    """The suffix that the workbook must keep, or None if sheets cannot be added to it."""
    if etree.QName(host.xml(host.workbook)).namespace != MAIN:  # the seldom used Strict format
        return None
    return _SUFFIXES.get(host.content_type(host.workbook))


def is_referred_to(host: Package, sheet: str, ours: list[str]) -> bool:
    """Whether a user's formula, name, chart, pivot table or macro may use `sheet`."""
    sheets = host.sheets()
    own_parts = {part for name in ours for part in host.reachable(sheets[name])}
    theirs = host.parts.keys() - {host.workbook, "docProps/app.xml", *own_parts}
    names = host.xml(host.workbook).iterfind("{*}definedNames/*")
    texts = chain(
        (name.text or "" for name in names if not _is_built_in(name)),
        (unescape(host.parts[part].decode(errors="ignore")) for part in theirs if ".xml" in part),
    )
    mention = re.compile(rf"{re.escape(sheet)}'?!|sheet=\"{re.escape(sheet)}\"", re.IGNORECASE)
    return bool(host.linked(host.workbook, "vbaProject")) or any(map(mention.search, texts))


def graft(host: Package, donor: Package, replacing: Mapping[str, str]) -> None:
    """Add the donor's sheets at the end, or in place of those that `replacing` names."""
    styles = merge_styles(host.edit(_styles_part(host, donor)), donor.xml("xl/styles.xml"))
    strings = _STRING.findall(donor.parts["xl/sharedStrings.xml"])
    workbook = host.edit(host.workbook)
    listed = _child(workbook, "sheets")
    donor_names = donor.xml(donor.workbook).findall("{*}definedNames/*")

    for number, (name, part) in enumerate(donor.sheets().items()):
        sheet = _self_contained(donor.parts[part], styles, strings)
        entry = next((one for one in listed if one.get("name") == replacing.get(name, "/")), None)
        if entry is None:
            sheet_id = str(max(int(one.get("sheetId", 0)) for one in listed) + 1)
            entry = etree.SubElement(listed, f"{{{MAIN}}}sheet", name=name, sheetId=sheet_id)
        else:
            sheet = _take_over(host, entry, sheet)
        entry.set("name", name)
        copied = _copy_part(host, donor, part, sheet)
        entry.set(_LINK, host.link(host.workbook, "worksheet", copied, entry.get(_LINK)))
        own_names = [one for one in donor_names if one.get("localSheetId") == str(number)]
        _replace_built_in_names(workbook, listed.findall("*").index(entry), own_names)

    if replacing:  # formulas that point at our sheets hold the last plan's values
        _child(workbook, "calcPr").set("fullCalcOnLoad", "1")


def _styles_part(host: Package, donor: Package) -> str:
    part = host.linked(host.workbook, "styles")
    if part is None:
        part = host.add(
            "xl/styles.xml", donor.parts["xl/styles.xml"], donor.content_type("xl/styles.xml")
        )
        host.link(host.workbook, "styles", part)
    return part


def _self_contained(sheet: bytes, styles: Mapping[str, str], strings: list[bytes]) -> bytes:
    """With the host's style numbers, and its strings inline.

    XlsxWriter spells every cell alike, and a tree of them all would take five times as long.
    """
    attributes = {old.encode(): f' s="{new}"'.encode() for old, new in styles.items()}

    def rewritten(cell: re.Match[bytes]) -> bytes:
        start, style, string = cell.groups()
        start += attributes[style] if style else b""
        return start + b' t="inlineStr"><is>%b</is>' % strings[int(string)] if string else start

    # Beside the user's own selected sheet, a second one would make Excel edit both at once.
    return _CELL.sub(rewritten, unselected(sheet))


def _take_over(host: Package, entry: Element, content: bytes) -> bytes:
    """Remove an earlier result sheet, and give the new one what tied that to the workbook."""
    old_content = host.parts[host.links(host.workbook)[entry.get(_LINK, "")].part]
    # The cells are left out of both trees: they are nearly all of a sheet.
    head, cells, rest = content.partition(b"<sheetData")
    old, sheet = parsed(_CELLS.sub(b"", old_content)), parsed(head + _END)
    for path, attribute in (("{*}sheetPr", "codeName"), ("{*}sheetViews/*", "tabSelected")):
        was, now = old.find(path), sheet.find(path)
        if was is not None and now is not None and (value := was.get(attribute)):
            now.set(attribute, value)
    host.unlink(host.workbook, entry.get(_LINK, ""))
    if _FORMULA.search(old_content):  # Excel would repair a chain that lists formulas now gone
        for name, link in host.links(host.workbook).items():
            if link.kind == "calcChain":
                host.unlink(host.workbook, name)
    return serialised(sheet).removesuffix(_END) + cells + rest


def _copy_part(host: Package, donor: Package, part: str, content: bytes) -> str:
    copied = host.add(part, content, donor.content_type(part))
    for name, link in donor.links(part).items():
        host.link(
            copied, link.kind, _copy_part(host, donor, link.part, donor.parts[link.part]), name
        )
    return copied


def _replace_built_in_names(workbook: Element, position: int, names: list[Element]) -> None:
    """Print areas, print titles and filter ranges are names that belong to a sheet's position."""
    defined = _child(workbook, "definedNames")
    for name in defined.findall("*"):
        if name.get("localSheetId") == str(position) and _is_built_in(name):
            defined.remove(name)
    for name in map(deepcopy, names):
        name.set("localSheetId", str(position))
        defined.append(name)
    if len(defined) == 0:
        workbook.remove(defined)


def _is_built_in(name: Element) -> bool:
    return name.get("name", "").startswith("_xlnm.")


def _child(workbook: Element, name: str) -> Element:
    return ordered_child(workbook, name, _UP_TO_CALCULATION)
