"""From the bench sheet to the limits and their indices."""

from analysis.plasticity import activity, liquidity_index, modified_plasticity_index_pct, toughness_index, u_line_pct
from labtests.declaration import Notes, ReadingError
from labtests.methods.atterberg.liquid_limit import LiquidLimit
from labtests.methods.atterberg.readings import AtterbergReadings
from labtests.methods.atterberg.results import AtterbergResults
from labtests.methods.atterberg.standards import APPARATUS, RULES
from labtests.methods.shared.repeats import mean_of_all, measured_or_typed, spread
from labtests.methods.shared.tins import weigh_tins


def calculate(readings: AtterbergReadings, notes: Notes) -> AtterbergResults:
    results = AtterbergResults(passing_425um_pct=readings.passing_425um_pct)
    _liquid_limit(readings, results, notes)
    _plastic_limit(readings, results, notes)
    _oven_dried_liquid_limit(readings, results, notes)
    liquid, plastic = results.liquid_limit_pct, results.plastic_limit_pct
    if liquid is not None and plastic is not None:
        _plasticity(liquid, plastic, readings, results, notes)
    elif readings.non_plastic:
        _non_plastic(results, notes, "Recorded at the bench as non-plastic.")
    return results


def _liquid_limit(readings: AtterbergReadings, results: AtterbergResults, notes: Notes) -> None:
    grid, name = "liquid_limit_points", "liquid_limit_pct"
    found = LiquidLimit(readings.liquid_limit_points, readings.apparatus, notes, grid=grid, result=name)
    results.liquid_limit_points, results.line, results.liquid_limit_method = found.rows, found.line, found.method
    results.liquid_limit_pct = measured_or_typed(notes, name, found.value_pct, readings.liquid_limit_pct)
    results.flow_index_pct = found.flow_index_pct
    if found.flow_index_pct is not None:
        notes.explain("flow_index_pct", "The fall in water content along the flow curve over a tenfold rise in blows.")
    if not found.started and readings.liquid_limit_pct is None and not readings.non_plastic:
        notes.warn("incomplete", grid, "The liquid limit has no points yet.")
    if readings.apparatus not in RULES[notes.standard].procedures:
        cone = APPARATUS[readings.apparatus].name
        notes.warn(
            "not-in-standard", "apparatus", f"{notes.designation} has no {cone}, so ISO 17892-12 is followed for it."
        )
        notes.designation += ", with the liquid limit to ISO 17892-12"


def _plastic_limit(readings: AtterbergReadings, results: AtterbergResults, notes: Notes) -> None:
    grid, name = "plastic_limit_tins", "plastic_limit_pct"
    results.plastic_limit_tins, found = weigh_tins(readings.plastic_limit_tins, grid, notes, towards=name)
    measured = mean_of_all(notes, name, "PL", found)
    if measured is not None and len(found) == 1:
        notes.explain(name, f"The water content of the one tin of threads, {measured:.2f} %.")
    results.plastic_limit_pct = measured_or_typed(notes, name, measured, readings.plastic_limit_pct)
    allowed = RULES[notes.standard].plastic_limits_agree_within
    if allowed is not None and spread(found) > allowed:
        message = f"The plastic limits differ by {spread(found):.2f}, which is more than {allowed:g}. Repeat the test."
        notes.warn("repeatability", grid, message)
    if not found and readings.plastic_limit_pct is None and not readings.non_plastic:
        notes.warn(
            "incomplete", grid, "The plastic limit has no tins yet. If no thread can be rolled, tick Non-plastic."
        )


def _oven_dried_liquid_limit(readings: AtterbergReadings, results: AtterbergResults, notes: Notes) -> None:
    name = "oven_dried_liquid_limit_pct"
    found = LiquidLimit(readings.oven_dried_points, readings.apparatus, notes, grid="oven_dried_points", result=name)
    results.oven_dried_points, results.oven_dried_line = found.rows, found.line
    dried = measured_or_typed(notes, name, found.value_pct, readings.oven_dried_liquid_limit_pct)
    results.oven_dried_liquid_limit_pct = dried
    undried = notes.rounded("liquid_limit_pct", results.liquid_limit_pct or 0)
    if dried is not None and undried:
        limits = {"LL~od~": notes.rounded(name, dried), "LL": undried}
        results.liquid_limit_ratio = ratio = limits["LL~od~"] / undried
        text = "From the reported limits; below 0.75 the soil is organic"
        notes.formula("liquid_limit_ratio", "ratio = {LL~od~} / {LL}", limits, ratio, text=text)


def _non_plastic(results: AtterbergResults, notes: Notes, reason: str) -> None:
    results.non_plastic = True
    notes.explain("plasticity_index_pct", reason)
    notes.report("plasticity_index_pct", "NP")
    if results.plastic_limit_pct is None:
        notes.report("plastic_limit_pct", "NP")


def _plasticity(
    liquid: float, plastic: float, readings: AtterbergReadings, results: AtterbergResults, notes: Notes
) -> None:
    name = "plasticity_index_pct"
    reported = {"LL": notes.rounded("liquid_limit_pct", liquid), "PL": notes.rounded("plastic_limit_pct", plastic)}
    reported_index = reported["LL"] - reported["PL"]
    if reported_index <= 0:
        reason = f"The plastic limit ({reported['PL']:g}) is not below the liquid limit ({reported['LL']:g})"
        if readings.non_plastic or RULES[notes.standard].no_range_is_non_plastic:
            _non_plastic(results, notes, f"{reason}, so the soil is non-plastic.")
        else:
            results.non_plastic, results.plasticity_index_pct = False, 0
            notes.explain(name, f"{reason}, so the index is zero.")
        return
    if readings.non_plastic:
        message = f"Non-plastic is ticked, but the limits give a plasticity index of {reported_index:g}."
        raise ReadingError("non_plastic", f"{message} Clear one or the other.")

    results.non_plastic, results.plasticity_index_pct = False, liquid - plastic
    notes.formula(name, "PI = {LL} − {PL}", {"LL": liquid, "PL": plastic}, liquid - plastic)
    notes.formula(name, "PI = {LL} − {PL}", reported, reported_index, text="As reported, from the reported limits")
    notes.report(name, f"{reported_index:.0f}")
    if reported_index > u_line_pct(reported["LL"]):
        point = f"A liquid limit of {reported['LL']:g} with a plasticity index of {reported_index:g}"
        notes.warn(
            "outside-range", "", f"{point} plots above the U-line, where natural soils are rare. Check both limits."
        )
    _indices(liquid, plastic, readings, results, notes)


def _indices(
    liquid: float, plastic: float, readings: AtterbergReadings, results: AtterbergResults, notes: Notes
) -> None:
    index, passing = liquid - plastic, readings.passing_425um_pct
    known = {"LL": liquid, "PL": plastic, "PI": index}

    def step(name: str, formula: str, value: float, **more: float) -> float:
        notes.formula(name, formula, known | more, value)
        return value

    def of_fraction_tested(name: str, symbol: str, whole: float) -> float:
        if passing is None or not RULES[notes.standard].indices_of_fraction_tested:
            return whole
        formula, part = f"{symbol} = 100 × {{{symbol}~all~}} / {{P~425~}}", 100 * whole / passing
        numbers = {f"{symbol}~all~": whole, "P~425~": passing}
        notes.formula(name, formula, numbers, part, text="Of the soil passing 425 µm", unit="pct")
        return part

    if passing is not None:
        known["P~425~"] = passing
        modified = modified_plasticity_index_pct(index, passing)
        results.modified_plasticity_index_pct = step(
            "modified_plasticity_index_pct", "PI′ = {PI} × {P~425~} / 100", modified
        )
    if readings.natural_water_content_pct is not None:
        natural = of_fraction_tested("liquidity_index", "w", readings.natural_water_content_pct)
        liquidity = liquidity_index(natural, liquid, plastic)
        results.liquidity_index = step("liquidity_index", "I~L~ = ({w} − {PL}) / {PI}", liquidity, w=natural)
        results.consistency_index = step("consistency_index", "I~C~ = ({LL} − {w}) / {PI}", 1 - liquidity, w=natural)
    if results.flow_index_pct is not None:
        known["I~F~"] = results.flow_index_pct
        toughness = toughness_index(index, results.flow_index_pct)
        results.toughness_index = step("toughness_index", "I~T~ = {PI} / {I~F~}", toughness)
    if readings.clay_pct and passing is not None and readings.clay_pct > passing:
        message = f"The clay fraction ({readings.clay_pct:.4g} %) is more than the {passing:.4g} % that passes 425 µm."
        notes.warn("mismatch", "clay_pct", f"{message} No activity is given.")
    elif readings.clay_pct:
        clay = of_fraction_tested("activity", "CF", readings.clay_pct)
        results.activity = step("activity", "A = {PI} / {CF}", activity(index, clay), CF=clay)
