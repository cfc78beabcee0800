"""Charts as plain data. They are drawn as SVG for pages and PDFs, and as matplotlib figures for notebooks and papers."""

from typing import TYPE_CHECKING

from labtests.charts.data import Area, Axis, Band, Chart, Curve, Handle, Label, Layer, Points, Rule, thin

if TYPE_CHECKING:
    from labtests.charts.figure import to_figure
else:

    def __getattr__(name: str) -> object:
        """Matplotlib's figures are slow to import, and neither a method nor the server needs them."""
        if name != "to_figure":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from labtests.charts.figure import to_figure

        return to_figure


__all__ = ["Area", "Axis", "Band", "Chart", "Curve", "Handle", "Label", "Layer", "Points", "Rule", "thin", "to_figure"]
