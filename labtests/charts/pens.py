"""The look of a chart: colours, dashes, markers and lettering, and the same as pieces of SVG."""

import re
from functools import cache, lru_cache
from html import escape
from pathlib import Path

import font_source_sans_pro
from PIL import ImageFont

from labtests import symbols
from labtests.charts.data import Dash, Marker, Tone

FONT_DIRECTORY = Path(font_source_sans_pro.font_directory)
FONT_FILE = FONT_DIRECTORY / "SourceSansPro-Regular.ttf"
FONT_FAMILY = "'Source Sans Pro', 'DejaVu Sans', sans-serif"
GRID, FINE_GRID, BAND_FILL = "#d2d8df", "#e9ecf0", "#f3f5f7"

_NAMED = {"ink": "#1c2530", "accent": "#0b6a8a", "guide": "#66717e", "alert": "#b3261e", "water": "#2b7bd0"}
_PALETTE = ("#0b6a8a", "#c25700", "#3d7a2a", "#7a3e9d", "#b3261e", "#1c2530", "#9a7b00", "#c2438a", "#2b7bd0")
_DASHES: dict[Dash, str] = {"solid": "", "dashed": "6 4", "dotted": "1.5 3", "dash-dot": "8 3 1.5 3"}
_OUTLINES: dict[Marker, str] = {
    "circle": "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z",
    "square": "m-3.1-3.1h6.2v6.2h-6.2z",
    "triangle": "m0-4.2l4 7h-8z",
    "diamond": "m0-4.4l4.4 4.4l-4.4 4.4l-4.4-4.4z",
    "down": "m0 4.2l4-7h-8z",
    "cross": "m-3.6-3.6l7.2 7.2m0-7.2l-7.2 7.2",
    "plus": "m-4.5 0h9m-4.5-4.5v9",
    "tick": "m0-4v8",
}
# Those that the palette's entries take in turn.
_IN_TURN = [marker for marker in _OUTLINES if marker != "tick"]
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def colour(tone: Tone) -> str:
    return _PALETTE[tone % len(_PALETTE)] if isinstance(tone, int) else _NAMED[tone]


def dash_pattern(tone: Tone, dash: Dash | None) -> str:
    """The lengths of dashes and gaps by turns, in pixels."""
    return _DASHES[dash or list(_DASHES)[tone % len(_DASHES) if isinstance(tone, int) else 0]]


def marker_of(tone: Tone, marker: Marker | None) -> Marker:
    return marker or _IN_TURN[tone % len(_IN_TURN) if isinstance(tone, int) else 0]


def stroke(tone: Tone, dash: Dash | None, width: float) -> str:
    pattern = dash_pattern(tone, dash)
    dashes = f' stroke-dasharray="{pattern}"' if pattern else ""
    return f'fill="none" stroke="{colour(tone)}" stroke-width="{width:g}" stroke-linejoin="round"{dashes}'


def markers(places: list[tuple[float, float]], tone: Tone, marker: Marker | None, hollow: bool) -> str:
    outline = _OUTLINES[marker_of(tone, marker)]
    path = "".join(f"M{x:.1f} {y:.1f}{outline}" for x, y in places)
    return f'<path d="{path}" fill="{"#fff" if hollow else colour(tone)}" stroke="{colour(tone)}" stroke-width="1.2"/>'


def printable(text: str) -> str:
    return _NOT_XML.sub(" ", text)


def safe(text: str) -> str:
    return escape(printable(text))


def lettering(x: float, y: float, marked: str, *, size: float = 12, anchor: str = "start", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:g}" text-anchor="{anchor}" {more}>{_spans(marked, size)}</text>'


@lru_cache(maxsize=4096)
def _spans(marked: str, size: float) -> str:
    spans, height = [], 0.0
    for text, position in symbols.runs(marked):
        wanted = {"": 0, "sub": 0.22 * size, "sup": -0.36 * size}[position]
        if position or height:
            spans.append(f'<tspan dy="{wanted - height:.1f}" font-size="{size * (0.75 if position else 1):g}">')
        spans.append(safe(text) + ("</tspan>" if position or height else ""))
        height = wanted
    return "".join(spans)


@lru_cache(maxsize=4096)
def text_width(marked: str, size: float = 12) -> float:
    return sum(size * (0.75 if position else 1) * sum(map(_advance, text)) for text, position in symbols.runs(marked))


@cache
def _advance(character: str) -> float:
    if ord(character) >= 0x2E80:  # East Asian scripts come from another font, and are square
        return 1.0
    font = ImageFont.truetype(FONT_FILE, 100, layout_engine=ImageFont.Layout.BASIC)
    return float(font.getlength(character)) / 100
