"""A chart's text as matplotlib takes it."""

import re
from functools import cache
from typing import Any

from matplotlib.font_manager import fontManager

from labtests import symbols
from labtests.charts import pens
from labtests.charts.data import Tone

# A chart is laid out in CSS pixels, 96 to the inch.
POINTS_PER_PIXEL = 72 / 96

# Other characters mean something to mathtext.
_SAFE_SCRIPT = re.compile(r"([^\W_]|[-−+.,/()′*%])+")


def text_properties(marked: str, size: float = 12, tone: Tone = "ink") -> dict[str, Any]:
    """For a matplotlib `Text`."""
    return {
        "text": _source(pens.printable(marked)),
        "parse_math": True,
        "usetex": False,
        "fontfamily": _font_families(),
        "fontsize": size * POINTS_PER_PIXEL,
        "color": pens.colour(tone),
    }


def _source(marked: str) -> str:
    """Only text with a subscript or superscript becomes mathtext."""
    runs = symbols.runs(marked)
    scripts = [text for text, position in runs if position]
    if scripts and all(map(_SAFE_SCRIPT.fullmatch, scripts)):
        return "".join(_mathtext(*run) for run in runs)
    return symbols.plain(marked).replace("$", r"\$")


def _mathtext(text: str, position: str) -> str:
    if not position:
        return text.translate({ord("$"): r"\$", ord("\\"): r"$\mathregular{\backslash}$"})
    # Braces keep a comma or a sign from being spaced as in a formula.
    script = "".join(char if char.isalnum() else f"{{{char}}}" for char in text).replace("%", r"\%")
    return rf"${'_' if position == 'sub' else '^'}{{\mathregular{{{script}}}}}$"


@cache
def _font_families() -> list[str]:
    """Text is placed by its width in Soillab's font. The user's own `font.sans-serif` supplies what that lacks."""
    fontManager.addfont(pens.FONT_FILE)
    return ["Source Sans Pro", "DejaVu Sans", "sans-serif"]
