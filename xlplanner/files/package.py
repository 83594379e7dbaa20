"""An Office Open XML file as parts, relationships and content types."""

import posixpath
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from io import BytesIO
from itertools import count
from urllib.parse import unquote

from lxml import etree

Element = etree._Element

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE_RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"
_CONTENT_TYPES = "[Content_Types].xml"
_NO_DATE = (1980, 1, 1, 0, 0, 0)
_EFFORT = 3  # of compression: twice as quick as the usual 6, and a little larger


@dataclass(frozen=True)
class Link:
    kind: str  # the last word of the relationship's type
    part: str
    element: Element


class Package:
    """Parts keep their bytes unless they are asked for with `edit`."""

    def __init__(self, content: bytes) -> None:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        self._edited: dict[str, Element] = {}
        self.workbook = self.linked("", "officeDocument") or "xl/workbook.xml"

    def xml(self, part: str) -> Element:
        if part in self._edited:
            return self._edited[part]
        return parsed(self.parts[part])

    def edit(self, part: str) -> Element:
        return self._edited.setdefault(part, self.xml(part))

    def links(self, part: str) -> dict[str, Link]:
        """The relationships of `part` to other parts, by id."""
        if _relations_of(part) not in self.parts:
            return {}
        links = {}
        for element in self.xml(_relations_of(part)).iterfind("{*}Relationship"):
            if element.get("TargetMode") != "External":
                path = posixpath.join("/", posixpath.dirname(part), element.get("Target", ""))
                target = posixpath.normpath(path).lstrip("/")
                kind = element.get("Type", "").rpartition("/")[2]
                links[element.get("Id", "")] = Link(kind, self._stored_as(target), element)
        return links

    def outside(self, part: str) -> list[str]:
        """The addresses of other files that `part` points at."""
        if _relations_of(part) not in self.parts:
            return []
        links = self.xml(_relations_of(part)).iterfind("*[@TargetMode='External']")
        return [link.get("Target", "") for link in links]

    def linked(self, part: str, kind: str) -> str | None:
        return next((link.part for link in self.links(part).values() if link.kind == kind), None)

    def link(self, part: str, kind: str, target: str, name: str | None = None) -> str:
        relations = _relations_of(part)
        self.parts.setdefault(relations, f'<Relationships xmlns="{_PACKAGE_RELATIONS}"/>'.encode())
        root = self.edit(relations)
        taken = {element.get("Id") for element in root}
        name = name or next(f"rId{n}" for n in count(1) if f"rId{n}" not in taken)
        relative = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        attributes = {"Id": name, "Type": f"{RELATIONS}/{kind}", "Target": relative}
        etree.SubElement(root, f"{{{_PACKAGE_RELATIONS}}}Relationship", attributes)
        return name

    def unlink(self, part: str, name: str) -> None:
        """Remove a relationship, and every part that nothing else leads to."""
        root = self.edit(_relations_of(part))
        link = self.links(part)[name]
        reached = set(self.reachable(link.part))
        root.remove(link.element)
        types = self.edit(_CONTENT_TYPES)
        for orphan in reached - set(self.reachable("")):
            for gone in (orphan, _relations_of(orphan)):
                self.parts.pop(gone, None)
                self._edited.pop(gone, None)
            for override in list(types):
                if override.get("PartName", "").lower() == f"/{orphan}".lower():
                    types.remove(override)

    def add(self, like: str, content: bytes, content_type: str) -> str:
        """Store a new part under the first free name that differs from `like` by its number."""
        stem, suffix = posixpath.splitext(like)
        taken = {name.lower() for name in self.parts}
        names = (f"{stem.rstrip('0123456789')}{number}{suffix}" for number in count(1))
        part = next(name for name in names if name.lower() not in taken)
        self.parts[part] = content
        types = self.edit(_CONTENT_TYPES)
        override = f"{{{etree.QName(types).namespace}}}Override"
        etree.SubElement(types, override, {"PartName": f"/{part}", "ContentType": content_type})
        return part

    def content_type(self, part: str) -> str:
        types = {
            (element.get("PartName") or element.get("Extension") or "").lower(): element
            for element in self.xml(_CONTENT_TYPES).iterfind("*")
        }
        found = types.get(f"/{part}".lower(), types.get(part.rpartition(".")[2].lower()))
        return "" if found is None else found.get("ContentType", "")

    def sheets(self) -> dict[str, str]:
        """Each sheet's part, by the sheet's name."""
        links = self.links(self.workbook)
        return {
            sheet.get("name", ""): links[name].part
            for sheet in self.xml(self.workbook).iterfind("{*}sheets/{*}sheet")
            for attribute, name in sheet.items()
            if str(attribute).endswith("}id") and name in links
        }

    def to_bytes(self) -> bytes:
        content = BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            for name, stored in self.parts.items():
                data = serialised(self._edited[name]) if name in self._edited else stored
                archive.writestr(
                    zipfile.ZipInfo(name, _NO_DATE), data, zipfile.ZIP_DEFLATED, _EFFORT
                )
        return content.getvalue()

    def _stored_as(self, target: str) -> str:
        if target in self.parts:
            return target
        wanted = unquote(target).lower()
        return next((name for name in self.parts if unquote(name).lower() == wanted), target)

    def reachable(self, start: str) -> Iterator[str]:
        seen, waiting = {start}, [start]
        while waiting:
            yield (part := waiting.pop())
            fresh = {link.part for link in self.links(part).values()} - seen
            seen |= fresh
            waiting += fresh


def ordered_child(parent: Element, name: str, order: Sequence[str]) -> Element:
    """Found, or made after the children that the schema's `order` puts before it."""
    child = parent.find(f"{{*}}{name}")
    if child is None:
        child = etree.Element(f"{{{MAIN}}}{name}")
        before = (parent.findall(f"{{*}}{other}") for other in order[: order.index(name)])
        places = (parent.index(one) + 1 for found in before for one in found)
        parent.insert(max(places, default=0), child)
    return child


def parsed(part: bytes) -> Element:
    return etree.fromstring(part, etree.XMLParser(resolve_entities=False))


def serialised(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _relations_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
