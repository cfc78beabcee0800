"""Putting one soil through every system."""

from analysis.classification.aashto import aashto, group_index, whole
from analysis.classification.european import british_chart, iso_chart, iso_grading
from analysis.classification.indian import is_1498
from analysis.classification.soil import Limits, Sizes, Verdict, coefficients
from analysis.classification.uscs import uscs
from analysis.classification.usda import usda_fractions_pct, usda_texture
from labtests.declaration import ByStandard, Notes
from labtests.declaration.notes import sentence_list
from labtests.methods.classification.index_properties import Grading, grading_of, limits_of
from labtests.methods.classification.readings import ClassificationReadings
from labtests.methods.classification.results import ClassificationResults, SystemFractions, Undecided

SYSTEMS = {
    "uscs_symbol": "USCS",
    "aashto_group": "AASHTO",
    "is_symbol": "IS 1498",
    "bs_symbol": "British plasticity chart",
    "iso_symbol": "ISO 14688-2",
    "usda_texture": "USDA texture",
}
# A sheet is incomplete only while its own standard's system is undecided. The others are listed with what they need.
OWN_SYSTEM = ByStandard(astm="uscs_symbol", bs="bs_symbol", is_="is_symbol")
_PEAT = {"uscs_symbol": "PT", "aashto_group": "A-8", "is_symbol": "Pt", "bs_symbol": "Pt", "iso_symbol": "Pt"}


def calculate(readings: ClassificationReadings, notes: Notes) -> ClassificationResults:
    limits, grading = limits_of(readings, notes), grading_of(readings, notes)
    results = ClassificationResults(
        liquid_limit_pct=limits.liquid_limit_pct,
        plasticity_index_pct=limits.plasticity_index_pct or None,
        uniformity_coefficient=grading.american.uniformity_coefficient,
        curvature_coefficient=grading.american.curvature_coefficient,
        fractions=_fractions(grading),
    )
    if limits.plasticity_index_pct == 0:
        notes.report("plasticity_index_pct", "NP")
    if readings.peat:
        reason = "Peat is known by eye and smell, whatever its grading and limits."
        verdicts = {name: Verdict(symbol, "Peat", [reason]) for name, symbol in _PEAT.items()}
    else:
        verdicts = {
            "uscs_symbol": uscs(grading.american, limits),
            "aashto_group": aashto(grading.american, limits, notes.standard.ties),
            "is_symbol": is_1498(grading.indian, limits),
            "bs_symbol": british_chart(limits),
            "iso_symbol": iso_chart(limits),
            "usda_texture": _texture(grading, results),
        }
        if limits.missing and grading.american.fines_pct is not None and grading.american.fines_pct < 5:
            reason = "A soil with less than 5 % fines needs no place on the plasticity chart."
            verdicts |= {name: Verdict(path=[reason]) for name in ("bs_symbol", "iso_symbol")}
    for name, verdict in verdicts.items():
        _record(name, verdict, results, notes)
    results.uscs_name, results.bs_name, results.iso_name = (
        verdicts[name].name for name in ("uscs_symbol", "bs_symbol", "iso_symbol")
    )
    if not readings.peat:
        _group_index(grading.american, limits, results, notes)
        _iso_grading_term(grading, results, notes)
    return results


def _record(name: str, verdict: Verdict, results: ClassificationResults, notes: Notes) -> None:
    setattr(results, name, verdict.symbol or verdict.name)
    for step in verdict.path:
        notes.explain(name, step)
    if verdict.needs:
        needs = sentence_list(list(dict.fromkeys(verdict.needs)))
        results.undecided.append(Undecided(system=SYSTEMS[name], needs=needs[0].upper() + needs[1:]))
        notes.explain(name, f"To go further takes {needs}.")
        if name == OWN_SYSTEM[notes.standard]:
            notes.warn("incomplete", "", f"{SYSTEMS[name]} still needs {needs}.")


def _group_index(sizes: Sizes, limits: Limits, results: ClassificationResults, notes: Notes) -> None:
    group, index, liquid = results.aashto_group, limits.plasticity_index_pct or 0, limits.liquid_limit_pct or 0
    if group is None or sizes.fines_pct is None:
        return
    fines = whole(sizes.fines_pct, notes.standard.ties)
    unrounded = group_index(group, fines, liquid, index)
    results.aashto_group_index = whole(unrounded, notes.standard.ties)
    if unrounded > 0:
        first = "" if group.startswith("A-2") else "({F} − 35) × (0.2 + 0.005 × ({LL} − 40)) + "
        formula = "GI = " + first + "0.01 × ({F} − 15) × ({PI} − 10)"
        notes.formula("aashto_group_index", formula, {"F": fines, "LL": liquid, "PI": index}, unrounded)
    else:
        notes.explain(
            "aashto_group_index",
            "The index is 0 for A-1, A-3, A-2-4, A-2-5 and non-plastic soils, and where its formula is not positive.",
        )


def _texture(grading: Grading, results: ClassificationResults) -> Verdict:
    fine_earth, fine, clay = grading.for_texture
    if fine_earth == 0:
        return Verdict(path=["Nothing passes 2 mm, so the soil has no texture."])
    if fine_earth is None or fine is None or clay is None:
        needs = ["the percentage passing 2 mm"] if fine_earth is None else []
        return Verdict(
            needs=needs + (["a hydrometer or pipette test down to 0.002 mm"] if None in (fine, clay) else [])
        )
    results.usda_sand_pct, results.usda_silt_pct, results.usda_clay_pct = usda_fractions_pct(fine_earth, fine, clay)
    return usda_texture(results.usda_sand_pct, results.usda_clay_pct)


def _iso_grading_term(grading: Grading, results: ClassificationResults, notes: Notes) -> None:
    cu, cc = results.uniformity_coefficient, results.curvature_coefficient
    if soil := grading.european:
        cu, cc = coefficients(soil.size_mm(10), soil.size_mm(30), soil.size_mm(60))
    if cu is not None and cc is not None:
        results.iso_grading = iso_grading(cu, cc)
        term = (results.iso_grading or "the standard has no term for this pair").lower()
        notes.explain("iso_grading", f"C~u~ = {cu:.4g} and C~c~ = {cc:.4g}: {term}.")


def _fractions(grading: Grading) -> list[SystemFractions]:
    """What each system calls gravel, sand and fines, for those whose boundaries the grading reaches."""
    sizes = grading.american
    passing = {
        ("USCS", 75, 4.75, 0.075): (_complement_pct(sizes.gravel_pct), sizes.fines_pct),
        ("AASHTO", 75, 2, 0.075): (sizes.passing_2mm_pct, sizes.fines_pct),
        ("IS 1498", 80, 4.75, 0.075): (_complement_pct(grading.indian.gravel_pct), grading.indian.fines_pct),
    }
    if soil := grading.european:
        passing["ISO 14688", 63, 2, 0.063] = (soil.passing_pct(2), soil.passing_pct(0.063))
    return [
        SystemFractions(
            system=system,
            boundaries=", ".join(f"{size:g}" for size in boundaries),
            gravel_pct=100 - finer,
            sand_pct=max(finer - fines, 0),
            fines_pct=fines,
        )
        for (system, *boundaries), (finer, fines) in passing.items()
        if finer is not None and fines is not None
    ]


def _complement_pct(share_pct: float | None) -> float | None:
    return None if share_pct is None else 100 - share_pct
