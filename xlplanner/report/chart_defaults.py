"""Chart options that XlsxWriter leaves unsaid, written out.

It omits what Excel 2007 took for granted. In a workbook that another program saved, LibreOffice
assumes the standard's defaults instead: curved lines, zeros for gaps, and labels that show all.
"""

import zipfile
from io import BytesIO

from lxml import etree

_C = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
_SHOWN = ("LegendKey", "Val", "CatName", "SerName", "Percent", "BubbleSize")


def with_explicit_charts(workbook: bytes) -> bytes:
    """The result is left uncompressed, since it is mostly taken apart again."""
    content = BytesIO()
    with zipfile.ZipFile(BytesIO(workbook)) as old, zipfile.ZipFile(content, "w") as new:
        for entry in old.infolist():
            is_chart = entry.filename.startswith("xl/charts/chart")
            part = _spelt_out(old.read(entry)) if is_chart else old.read(entry)
            new.writestr(entry, part, zipfile.ZIP_STORED)
    return content.getvalue()


def _spelt_out(part: bytes) -> bytes:
    root = etree.fromstring(part)
    for labels in root.iter(f"{_C}dLbl", f"{_C}dLbls"):
        shown = [labels.find(f"{_C}show{name}") for name in _SHOWN]
        if given := [one for one in shown if one is not None]:
            first = labels.index(given[0])
            for at, (name, one) in enumerate(zip(_SHOWN, shown, strict=True), first):
                if one is None:
                    labels.insert(at, etree.Element(f"{_C}show{name}", val="0"))
    for plot in root.iter(f"{_C}barChart", f"{_C}lineChart", f"{_C}scatterChart"):
        every = plot.findall(f"{_C}ser")
        if every and plot.find(f"{_C}varyColors") is None:
            every[0].addprevious(etree.Element(f"{_C}varyColors", val="0"))
        for series in every:
            if plot.tag != f"{_C}barChart" and series.find(f"{_C}smooth") is None:
                etree.SubElement(series, f"{_C}smooth", val="0")
    for chart in root.iterfind(f"{_C}chart"):
        if chart.find(f"{_C}dispBlanksAs") is None:
            etree.SubElement(chart, f"{_C}dispBlanksAs", val="gap")
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
