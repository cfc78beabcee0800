"""What a calibration measures, for each kind of equipment. A method's `fills` names these properties."""

from collections.abc import Mapping

from analysis.volume import cylinder_volume_cm3
from labtests.declaration.readings import Reading, Readings, number, readings_of
from labtests.models.equipment import Kind
from labtests.units import with_unit


class _Tin(Readings):
    mass_g: float | None = number("Mass", positive=True)


class _Bottle(_Tin):
    volume_cm3: float | None = number("Volume", positive=True)


class _Cylinder(_Bottle):
    diameter_mm: float | None = number("Diameter", positive=True)
    height_mm: float | None = number("Height", positive=True)


class _ProvingRing(Readings):
    factor_n_div: float | None = number("Factor", positive=True)


class _Hydrometer(Readings):
    meniscus_correction: float | None = number("Meniscus correction", possible=(0, 5))
    bulb_volume_cm3: float | None = number("Bulb volume", positive=True)
    bulb_length_mm: float | None = number("Bulb length", positive=True)
    top_reading: float | None = number("Top graduation", possible=(-10, 100))
    top_distance_mm: float | None = number("Neck to top graduation")
    bottom_reading: float | None = number("Bottom graduation", possible=(-10, 100))
    bottom_distance_mm: float | None = number("Neck to bottom graduation")


PROPERTIES: Mapping[str, Mapping[str, Reading]] = {
    Kind.TIN: readings_of(_Tin),
    Kind.MOULD: readings_of(_Cylinder),
    Kind.RING: readings_of(_Cylinder),
    Kind.BOTTLE: readings_of(_Bottle),
    Kind.PROVING_RING: readings_of(_ProvingRing),
    Kind.HYDROMETER: readings_of(_Hydrometer),
    Kind.BALANCE: {},
    Kind.OVEN: {},
}


def with_volume(values: Mapping[str, float]) -> dict[str, float]:
    """A mould or ring whose volume was not measured has that of its dimensions."""
    if "diameter_mm" not in values or "height_mm" not in values:
        return dict(values)
    volume = cylinder_volume_cm3(values["diameter_mm"], values["height_mm"])
    return {"volume_cm3": float(f"{volume:.6g}"), **values}


def in_words(kind: str, values: Mapping[str, float]) -> str:
    """Such as "Mass 4210 g · Volume 944 cm³"."""
    return " · ".join(
        f"{declared.label} {with_unit(declared.unit().write(values[name]), declared.unit())}"
        for name, declared in PROPERTIES[kind].items()
        if name in values
    )
