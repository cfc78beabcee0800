"""A method reaches plots, checks and offers through the quantities that it declares, and by no list of names."""

from collections import Counter

import pytest

from labtests.declaration import Method, Quantity, Readings, Results, Source, number, places, result
from labtests.declaration.results import result_at, tagged
from labtests.methods import all_methods, results_for
from labtests.queries.current_results import current_tests_of
from labtests.queries.offers import offers_to
from labtests.queries.overview.plots import plots_of
from labtests.queries.overview.site import ground_of, site_seen_by
from labtests.queries.sample.summary import checks, classify
from labtests.services import sheets


class ScanReadings(Readings):
    gauge_pct: float | None = number("Gauge")


class ScanResults(Results):
    moisture_pct: float | None = result("Moisture", places(1), headline=True, quantity=Quantity.WATER_CONTENT)
    upper_pct: float | None = result("Upper limit", places(0), quantity=Quantity.LIQUID_LIMIT)
    lower_pct: float | None = result("Lower limit", places(0), quantity=Quantity.PLASTIC_LIMIT)


SCAN = Method(
    key="scan",
    title="Infrared scan",
    family="Index",
    summary="",
    designation="Laboratory method",
    readings=ScanReadings,
    results=ScanResults,
    calculate=lambda readings, notes: ScanResults(moisture_pct=readings.gauge_pct, upper_pct=60, lower_pct=25),
    examples=(),
)


@pytest.fixture
def scan(monkeypatch, approved_test):
    monkeypatch.setitem(all_methods(), SCAN.key, SCAN)
    return approved_test("scan", {"gauge_pct": 45})


def test_a_new_method_is_plotted(scan, project, technician):
    charts = {chart.key: chart for chart in plots_of(site_seen_by(technician, ground_of(project))).charts}

    def points(key):
        named = [layer for layer in charts[key].layers if getattr(layer, "names", None)]
        return {point for layer in named for point in zip(layer.x, layer.y, strict=True)}

    assert points("water-content") == {(45, 1.5), (60, 1.5), (25, 1.5)}
    assert points("plasticity") == {(60, 35)}


def test_a_new_method_is_checked_against_the_others(scan, draft, sample, technician):
    [check] = checks(current_tests_of(sample, technician))
    assert (check.code, check.field, set(check.tests)) == (
        "water-contents-disagree",
        "scan.moisture_pct",
        {scan, draft},
    )


def test_a_new_method_is_offered_and_followed(scan, sample, technician):
    density = sheets.create_test(by=technician, sample=sample, method="bulk-density")
    assert [(one["field"], one["test"], one["value"]) for one in offers_to(density)] == [
        ("water_content_pct", scan.pk, 45)
    ]
    take = {"liquid_limit_pct": {"test": scan.pk}}
    taken = sheets.create_test(by=technician, sample=sample, method="classification", take_from=take)
    assert (taken.readings, taken.sources["liquid_limit_pct"]["result"]) == ({"liquid_limit_pct": 60}, "upper_pct")


def test_a_new_method_classifies_its_sample(scan, sample, approved_test):
    grading = approved_test("grading", {"sieves": [{"size_mm": size, "passing_pct": 100} for size in (4.75, 0.075)]})
    assert classify(sample, [scan, grading]).own_symbol == "CH"  # PI 35 is above the A-line's 29 at LL 60


def test_a_quantity_has_one_unit_and_one_place_in_a_method():
    units = {}
    for method in all_methods().values():
        assert max(Counter(one for one, _ in tagged(method.result_fields)).values(), default=1) == 1, method.key
        for quantity, path in method.quantities.items():
            unit = result_at(method.result_fields, path.replace("*", "0")).unit()
            assert units.setdefault(quantity, unit) == unit, (method.key, path)
    assert {*units, *(one for method in all_methods().values() for one in method.traces)} == set(Quantity)


def test_a_source_can_still_name_its_methods():
    source = Source("direct-shear", "cohesion_kpa", also=("triaxial.effective_cohesion_kpa", "vane"))
    expected = {"direct-shear": "cohesion_kpa", "triaxial": "effective_cohesion_kpa", "vane": "cohesion_kpa"}
    assert results_for(source) == expected
