"""A cylinder loaded along its axis, with or without a cell around it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis.errors import Indeterminate
from analysis.fitting import Array
from analysis.rounding import denoise
from analysis.stress_strain import (
    CurvePoint,
    Cylinder,
    cylinder_area_mm2,
    secant_modulus_mpa,
    strain_at_half_strength_pct,
)
from labtests.charts import Axis, Handle, Layer
from labtests.declaration import ByStandard, Notes, Readings, number
from labtests.declaration.paths import join
from labtests.methods.shared.gauges import DIVISIONS
from labtests.methods.shared.loading import FAILURE_POINT, STRESS_CURVES, Series, failure_mark

STRAIN_AXIS = Axis("Axial strain ε", "pct", low=0)
# The usual height of a specimen, in diameters.
SLENDERNESS = ByStandard(astm=(2, 2.5), bs=(1.8, 2.5), is_=(2, 2.5))

_REASONS = {
    "peak": "the peak",
    "limit": "the limit of strain",
    "end": "the highest reading",
    "chosen": "the strain chosen",
}


class AxialReading(Readings):
    """A method adds the column for a stress that is already worked out."""

    displacement_mm: float | None = number("Compression", symbol="ΔH", signed=True)
    displacement_div: float | None = number("Strain dial", signed=True, extra=DIVISIONS)
    load_n: float | None = number("Axial load", symbol="P", signed=True)
    load_div: float | None = number("Proving ring", signed=True, extra=DIVISIONS)
    strain_pct: float | None = number("Strain", symbol="ε", possible=(-5, 99), extra=STRESS_CURVES)


def adjusted_strain() -> Any:
    return number("Failure at strain", positive=True, possible=(0, 99), adjusts=FAILURE_POINT)


def strain_limit(**hints: Any) -> Any:
    return number("Strain limit", positive=True, possible=(0, 99), usual=(1, 25), **hints)


def measured_size(diameter_mm: float | None, height_mm: float | None, at: str, notes: Notes) -> Cylinder | None:
    if diameter_mm is None or height_mm is None:
        return None
    low, high = SLENDERNESS[notes.standard]
    ratio = denoise(height_mm / diameter_mm)
    # Trimming to a nominal two diameters often falls a little short.
    if not low - 0.05 <= ratio <= high + 0.05:
        message = f"{notes.place(at) or 'The specimen'} is {ratio:.3g} diameters high, not {low:g} to {high:g}."
        notes.warn("outside-range", join(at, "height_mm"), message)
    return Cylinder(diameter_mm, height_mm)


@dataclass(frozen=True)
class AxialCurve:
    """One value for each row that holds anything, and NaN where it is not known."""

    size: Cylinder | None
    strain: Array
    volumetric_strain: Array
    # Known only where the stress comes from a load.
    area: Array
    stress: Array

    def explain(self, point: CurvePoint, symbol: str, towards: str, place: str, notes: Notes) -> None:
        """The working of the stress at `point`, before any correction."""
        strain, area, stress = point.of(self.strain), point.of(self.area), point.of(self.stress)
        notes.explain(towards, f"{place} fails at {strain:.4g} % strain, {_REASONS[point.basis]}.")
        if self.size is None or np.isnan(area):
            return
        volumetric = point.of(self.volumetric_strain)
        area = float(cylinder_area_mm2(self.size.area_mm2, np.array(strain), volumetric))
        numbers = {"D": self.size.diameter_mm, "ε": strain / 100, "ε~v~": volumetric / 100}
        formula = f"A = π × {{D}}² / 4{' × (1 − {ε~v~})' * bool(volumetric)} / (1 − {{ε}})"
        notes.formula(towards, formula, numbers, area, text="Area at failure", unit="mm2")
        text = "Between two readings" if point.share else ""
        numbers = {"P": stress * area / 1000, "A": area}
        notes.formula(towards, f"{symbol} = 1000 × {{P}} / {{A}}", numbers, stress, text=text)


def read_axial_curve(series: Series, stress_column: str, size: Cylinder | None, *, drained: bool = False) -> AxialCurve:
    displacement, load = series.displacement(), series.load()
    strain, stress = series["strain_pct"], series[stress_column]
    moved = ("displacement_mm", "displacement_div")
    series.refuse(
        ~np.isnan(strain + displacement), "is given as a compression too. Clear one or the other.", "strain_pct"
    )
    series.refuse(~np.isnan(stress + load), "is given as a load too. Clear one or the other.", stress_column)
    series.refuse_negative(displacement, *moved)
    series.refuse_negative(strain, "strain_pct")
    series.refuse_negative(load, "load_n", "load_div")
    series.refuse_negative(stress, stress_column)
    volume_change = series["volume_change_cm3"] if drained else np.zeros(len(series))
    if size is None:
        unknown = np.full(len(series), np.nan)
        return AxialCurve(None, strain, unknown if drained else volume_change, unknown, stress)

    series.refuse(displacement >= size.height_mm, "is as much as the specimen's whole height.", *moved)
    series.refuse(abs(volume_change) >= size.volume_cm3, "is as much as the specimen's volume.", "volume_change_cm3")
    strain = np.where(np.isnan(strain), 100 * displacement / size.height_mm, strain)
    volumetric = 100 * volume_change / size.volume_cm3
    area = np.where(np.isnan(load), np.nan, cylinder_area_mm2(size.area_mm2, strain, volumetric))
    return AxialCurve(size, strain, volumetric, area, np.where(np.isnan(stress), 1000 * load / area, stress))


def needs_size(series: Series) -> bool:
    return series.has("displacement_mm", "displacement_div", "load_n", "load_div")


def find_secant_modulus(strain: Array, stress: Array, strength_kpa: float, towards: str, notes: Notes) -> float | None:
    try:
        half_strain = strain_at_half_strength_pct(strain, stress, strength_kpa)
    except Indeterminate:
        return None
    modulus = secant_modulus_mpa(strength_kpa, half_strain)
    numbers = {"q~f~": strength_kpa, "ε~50~": half_strain / 100}
    notes.formula(towards, "E~50~ = {q~f~} / 2 / {ε~50~} / 1000", numbers, modulus)
    return modulus


def failure_handle(strain_pct: float | None, stress_kpa: float | None, name: str, at: str) -> list[Layer]:
    if strain_pct is None or stress_kpa is None:
        return []
    handle = Handle(strain_pct, stress_kpa, f"{name}: failure", x_field=join(at, "adjusted_strain_pct"))
    return [*failure_mark(strain_pct, stress_kpa), handle]
