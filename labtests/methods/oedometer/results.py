"""What an oedometer test reports, and what it stores for its charts."""

from typing import Any

from pydantic import BaseModel

from analysis.compression_curve import IndexLine
from analysis.preconsolidation import Becker, Casagrande, PachecoSilva
from analysis.time_curves import LogTime, RootTime
from labtests.declaration import (
    ByStandard,
    Quantity,
    Results,
    drawing,
    figures,
    places,
    result,
    rows,
    scientific,
    table,
)
from labtests.methods.oedometer.readings import CASAGRANDE_POINT, LOG_TIME, LOOP, ROOT_TIME, VIRGIN_LINE, WORK_LINES
from labtests.methods.shared.tins import WATER_CONTENT_PRECISION

_FIGURES = ByStandard(astm=figures(3), bs=figures(2), is_=figures(3))
_CASAGRANDE, _BECKER = (VIRGIN_LINE, CASAGRANDE_POINT), (VIRGIN_LINE, WORK_LINES)


class StressCurve(BaseModel):
    stress_kpa: list[float]
    void_ratio: list[float]


class WorkCurve(BaseModel):
    stress_kpa: list[float]
    work_kj_m3: list[float]


class SettlementCurve(BaseModel):
    time_min: list[float]
    settlement_mm: list[float]


def _pressure(method: str, constructions: tuple[str, ...], **hints: Any) -> Any:
    label = f"Preconsolidation pressure, {method}"
    return result(label, _FIGURES, symbol="σ′~p~", customary="psf", constructions=constructions, **hints)


def _ratio(method: str, constructions: tuple[str, ...], **hints: Any) -> Any:
    return result(f"Overconsolidation ratio, {method}", figures(2), symbol="OCR", constructions=constructions, **hints)


class IncrementResults(Results):
    settlement_mm: float | None = result("Settlement", places(3))
    void_ratio: float | None = result("Void ratio", places(3), symbol="e")
    av_m2_mn: float | None = result("Compressibility", _FIGURES, symbol="a~v~", apart=True)
    mv_m2_mn: float | None = result(
        "Volume compressibility", _FIGURES, symbol="m~v~", quantity=Quantity.VOLUME_COMPRESSIBILITY
    )
    t90_min: float | None = result("Time to 90 %", _FIGURES, symbol="t~90~", constructions=(ROOT_TIME,), apart=True)
    cv_root_m2_yr: float | None = result(
        "Root time", _FIGURES, symbol="c~v~", constructions=(ROOT_TIME,), quantity=Quantity.CONSOLIDATION_COEFFICIENT
    )
    t50_min: float | None = result("Time to 50 %", _FIGURES, symbol="t~50~", constructions=(LOG_TIME,), apart=True)
    cv_log_m2_yr: float | None = result("Log time", _FIGURES, symbol="c~v~", constructions=(LOG_TIME,))
    secondary_compression_index: float | None = result(
        "Secondary index", places(4), symbol="C~α~", constructions=(LOG_TIME,)
    )
    secondary_compression_strain: float | None = result(
        "Secondary strain", places(5), symbol="C~αε~", constructions=(LOG_TIME,), apart=True
    )
    k_m_s: float | None = result(
        "Permeability", scientific(2), symbol="k", constructions=(ROOT_TIME, LOG_TIME), apart=True
    )
    time_curve: SettlementCurve | None = drawing("Net settlement against time, a logger's readings averaged in groups")
    root_time: RootTime | None = drawing("Root-time construction")
    log_time: LogTime | None = drawing("Log-time construction")


class LoopResults(Results):
    from_kpa: float | None = result("Unloaded from", figures(3), customary="psf")
    to_kpa: float | None = result("To", figures(3), customary="psf")
    swelling_index: float | None = result("Swelling index", _FIGURES, symbol="C~s~")
    recompression_index: float | None = result("Recompression index", _FIGURES, symbol="C~r~")


class OedometerResults(Results):
    initial_void_ratio: float | None = result(
        "Initial void ratio", places(3), symbol="e~0~", headline=True, quantity=Quantity.VOID_RATIO
    )
    compression_index: float | None = result(
        "Compression index",
        _FIGURES,
        symbol="C~c~",
        headline=True,
        constructions=(VIRGIN_LINE,),
        quantity=Quantity.COMPRESSION_INDEX,
    )
    swelling_index: float | None = result(
        "Swelling index",
        _FIGURES,
        symbol="C~s~",
        headline=True,
        constructions=(LOOP,),
        quantity=Quantity.SWELLING_INDEX,
    )
    recompression_index: float | None = result(
        "Recompression index", _FIGURES, symbol="C~r~", constructions=(LOOP,), quantity=Quantity.RECOMPRESSION_INDEX
    )
    preconsolidation_casagrande_kpa: float | None = _pressure(
        "Casagrande", _CASAGRANDE, headline=True, quantity=Quantity.PRECONSOLIDATION_PRESSURE
    )
    preconsolidation_pacheco_silva_kpa: float | None = _pressure("Pacheco Silva", (VIRGIN_LINE,))
    preconsolidation_becker_kpa: float | None = _pressure("Becker", _BECKER)
    ocr_casagrande: float | None = _ratio("Casagrande", _CASAGRANDE, quantity=Quantity.OVERCONSOLIDATION_RATIO)
    ocr_pacheco_silva: float | None = _ratio("Pacheco Silva", (VIRGIN_LINE,))
    ocr_becker: float | None = _ratio("Becker", _BECKER)
    void_ratio_change: float | None = result("Change in void ratio to the in-situ stress", places(3), symbol="Δe/e~0~")
    sample_quality: str | None = result("Sample quality", constructions=_CASAGRANDE)
    swelling_pressure_kpa: float | None = result("Swelling pressure", _FIGURES, symbol="σ′~s~", customary="psf")

    initial_water_content_pct: float | None = result(
        "Initial water content", WATER_CONTENT_PRECISION, symbol="w~0~", quantity=Quantity.SPECIMEN_WATER_CONTENT
    )
    bulk_density_g_cm3: float | None = result(
        "Initial bulk density", places(2), symbol="ρ", quantity=Quantity.BULK_DENSITY
    )
    dry_density_g_cm3: float | None = result(
        "Initial dry density", places(2), symbol="ρ~d~", quantity=Quantity.DRY_DENSITY
    )
    initial_saturation_pct: float | None = result("Initial saturation", places(0), symbol="S~r0~")
    final_water_content_pct: float | None = result("Final water content", WATER_CONTENT_PRECISION, symbol="w~f~")
    final_void_ratio: float | None = result("Final void ratio", places(3), symbol="e~f~")
    final_saturation_pct: float | None = result("Final saturation", places(0), symbol="S~rf~")

    increments: list[IncrementResults] = rows("increments")
    loops: list[LoopResults] = table("Unloadings, where there are several")

    curve: StressCurve | None = drawing("The end of each increment at a stress above zero, in test order")
    envelope: StressCurve | None = drawing("The first loadings")
    work: WorkCurve | None = drawing("Work done by the first loadings")
    virgin_line: IndexLine | None = drawing("Virgin line")
    swelling_line: IndexLine | None = drawing("Swelling line")
    recompression_line: IndexLine | None = drawing("Recompression line")
    casagrande: Casagrande | None = drawing("Casagrande's construction")
    pacheco_silva: PachecoSilva | None = drawing("Pacheco Silva's construction")
    becker: Becker | None = drawing("Becker's construction")
