"""A chart as a PNG picture."""

from core import typst

_PAGE = b"""#set page(width: auto, height: auto, margin: 6pt, fill: white)
#image("chart.svg", width: 480pt)"""


def to_png(svg: str) -> bytes:
    return typst.compiled({"main.typ": _PAGE, "chart.svg": svg.encode()}, "png")
