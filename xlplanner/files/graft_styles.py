"""Adding one workbook's cell styles to another's, without repeating any that are there."""

from copy import deepcopy

from lxml import etree

from xlplanner.files.package import Element, ordered_child

_SECTIONS = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_FIRST_CUSTOM_FORMAT = 164


def merge_styles(host: Element, donor: Element) -> dict[str, str]:
    """Return the number in `host` of each of the donor's cell styles."""
    formats = _merge_number_formats(host, donor)
    numbers = {
        attribute: _merge(_section(host, name), list(_section(donor, name)))
        for attribute, name in (("fontId", "fonts"), ("fillId", "fills"), ("borderId", "borders"))
    }
    if len(_section(host, "cellStyleXfs")) == 0:
        _merge(_section(host, "cellStyleXfs"), list(_section(donor, "cellStyleXfs")))
    styles = [deepcopy(style) for style in _section(donor, "cellXfs")]
    for style in styles:
        for attribute, renumbered in (*numbers.items(), ("numFmtId", formats)):
            old = style.get(attribute, "0")
            style.set(attribute, renumbered.get(old, old))
    return _merge(_section(host, "cellXfs"), styles)


def _merge_number_formats(host: Element, donor: Element) -> dict[str, str]:
    renumbered = {}
    for wanted in donor.iterfind("{*}numFmts/{*}numFmt"):
        section, code = _section(host, "numFmts"), wanted.get("formatCode", "")
        known = next((one for one in section if one.get("formatCode") == code), None)
        if known is None:
            # Conditional formats number theirs in the same series.
            taken = (int(one.get("numFmtId", 0)) for one in host.iter("{*}numFmt"))
            number = max(_FIRST_CUSTOM_FORMAT - 1, *taken, 0) + 1
            known = etree.SubElement(section, wanted.tag, numFmtId=str(number), formatCode=code)
            section.set("count", str(len(section)))
        renumbered[wanted.get("numFmtId", "")] = known.get("numFmtId", "")
    return renumbered


def _merge(section: Element, wanted: list[Element]) -> dict[str, str]:
    present = section.findall("*")
    numbers = {_essence(element): number for number, element in reversed(list(enumerate(present)))}
    renumbered = {}
    for old, element in enumerate(wanted):
        if _essence(element) not in numbers:
            numbers[_essence(element)] = len(present)
            present.append(deepcopy(element))
            section.append(present[-1])
        renumbered[str(old)] = str(numbers[_essence(element)])
    section.set("count", str(len(present)))
    return renumbered


def _essence(element: Element) -> object:
    return element.tag, frozenset(element.items()), tuple(map(_essence, element.findall("*")))


def _section(styles: Element, name: str) -> Element:
    return ordered_child(styles, name, _SECTIONS)
