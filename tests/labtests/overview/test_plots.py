import math
from xml.etree import ElementTree

import pytest

from labtests.charts import Curve, Label, Points
from labtests.charts.svg import render
from labtests.methods import methods_of_kind
from labtests.queries.overview.log import MOST_SHEETS, borehole_log
from labtests.queries.overview.plots import plots_of
from projects import services


def chart(site, key, **options):
    return next(chart for chart in plots_of(site, **options).charts if chart.key == key)


def layers(chart, kind):
    return [layer for layer in chart.layers if isinstance(layer, kind)]


def words(sheets):
    return [label.text for sheet in sheets for label in layers(sheet, Label)]


def test_a_point_stands_at_its_depth_or_level_names_its_sample_and_leads_to_its_test(external, unapproved, site):
    test = external(2, "vane", undrained_strength_kpa=30)
    unapproved(5, "vane", undrained_strength_kpa=90)
    released, provisional = layers(chart(site(), "undrained-strength"), Points)
    assert (released.x, released.y, released.label, released.hollow) == ([30], [2], "Alluvium", False)
    assert released.names == ["BH1 · 2.00 m: Vane shear, cu 30.0 kPa"]
    assert released.links == [test.get_absolute_url()]
    assert (provisional.label, provisional.hollow) == ("Till", True)
    by_level = layers(chart(site(), "undrained-strength", against="level", colour="borehole"), Points)
    assert [(points.y, points.label) for points in by_level] == [([8], "BH1"), ([5], "BH1")]


def test_every_example_can_be_plotted_and_logged(unapproved, logged, site):
    for top_m, method in enumerate(methods_of_kind("test").values()):
        for example in method.examples:
            unapproved(top_m / 3, method.key, **example.readings)
    charts = plots_of(site()).charts
    assert {one.key for one in charts} >= {
        "water-content", "bulk-density", "undrained-strength", "preconsolidation", "plasticity", "grading",
        "compaction", "compression", "triaxial-envelope", "shear-box-envelope", "plan",
    }  # fmt: skip
    for one in [*charts, *borehole_log(site(), logged)]:
        assert "nan" not in render(one)


def test_the_combined_envelope_runs_through_every_test_of_a_stratum(external, site):
    # τ = 10 + σ / 2 gives φ = 26.6°, and t = s′ / 2 gives φ′ = 30°.
    for top_m, normal in ((1, 100), (2, 200)):
        specimens = [{"normal_stress_kpa": normal, "peak_shear_kpa": 10 + normal / 2}]
        specimens.append({"normal_stress_kpa": 50, "peak_shear_kpa": 500, "exclusion_reason": "A stone."})
        external(top_m, "direct-shear", readings={"specimens": specimens})
        specimens = [{"cell_pressure_kpa": 300 + normal, "pore_pressure_kpa": 300, "deviator_kpa": 2 * normal}]
        external(top_m, "triaxial", readings={"test_type": "CU", "specimens": specimens})
    assert layers(chart(site(), "shear-box-envelope"), Curve)[0].label == "Alluvium: c = 10.0 kPa, φ = 26.6°"
    assert layers(chart(site(), "triaxial-envelope"), Curve)[0].label == "Alluvium: c′ = 0.0 kPa, φ′ = 30.0°"


def test_preconsolidation_is_joined_to_the_stress_in_the_ground(external, site):
    external(2, "oedometer", preconsolidation_casagrande_kpa=120, ocr_casagrande=3)
    assert layers(chart(site(), "preconsolidation"), Curve)[0].x == [40, 120]


def test_a_peat_does_not_squash_the_clays(external, site):
    external(1, "atterberg", liquid_limit_pct=600, plastic_limit_pct=300)
    external(4, "atterberg", liquid_limit_pct=40, plastic_limit_pct=20)
    assert chart(site(), "water-content").x.scale == "log"
    assert chart(site(), "plasticity").x.high == 100
    assert chart(site(), "plasticity-all").x.high > 600


def test_what_has_no_place_is_counted(external, project, sample_at, site):
    unsurveyed = services.create_borehole(by=None, project=project, name="BH2")
    external(None, "vane", sample=sample_at(1, unsurveyed), undrained_strength_kpa=30)
    plots = plots_of(site(), against="level")
    assert plots.profiles == []
    assert [omission[-2] for omission in plots.omissions] == ["1", "1"]


def test_zero_coordinates_far_from_the_site_mean_not_surveyed(project, site):
    for name, easting, northing in (("A", 0, 0), ("B", 301_000, 354_000)):
        services.create_borehole(by=None, project=project, name=name, easting_m=easting, northing_m=northing)
    assert words([chart(site(), "plan")]) == ["B"]


def test_the_log_shows_strata_water_samples_and_results(external, unapproved, spt, logged, site, customer):
    external(1, "water-content", water_content_pct=31.2)
    unapproved(4, "vane", undrained_strength_kpa=90)
    spt(5, 23)
    spt(7, None)
    [sheet] = borehole_log(site(), logged)
    expected = {"Alluvium", "Stiff CLAY", "3.00", "7.00", "w 31.2 %", "Provisional: c~u~ 90.0 kPa", "23", "R"}
    assert expected <= set(words([sheet]))
    # To scale: the water, at 2 m, is two thirds of the way from the ground to the first boundary.
    water = next(curve for curve in layers(sheet, Curve) if curve.tone == "water")
    heights = {label.text: label.y for label in layers(sheet, Label)}
    assert (water.y[0] - heights["Alluvium"] + 8) / (heights["Till"] - heights["Alluvium"]) == pytest.approx(2 / 3)
    assert not any("90" in text for text in words(borehole_log(site(customer), logged)))


def test_a_crowded_log_takes_more_sheets_and_loses_nothing(borehole, site):
    for number in range(60):
        words_ = f"Layer{number} " + "of stiff grey slightly sandy CLAY " * 4
        services.create_stratum(
            by=None, borehole=borehole, top_m=number / 4, base_m=(number + 1) / 4, description=words_
        )
    sheets = borehole_log(site(), borehole)
    assert len(sheets) > 1
    assert [text.split()[0] for text in words(sheets) if text.startswith("Layer")] == [f"Layer{n}" for n in range(60)]


def test_a_very_deep_log_is_bounded(logged, sample_at, site):
    sample_at(20_000)
    sheets = borehole_log(site(), logged)
    assert len(sheets) == MOST_SHEETS
    assert all(math.isfinite(sheet.aspect) and sheet.aspect < 1.3 for sheet in sheets)


def test_users_text_stays_text(logged, external, site):
    odd = "<b>a~b~ & c^2^</b>"
    services.update(logged.strata.first(), by=None, name=odd, description=odd)
    services.update(logged, by=None, name=odd, type=odd)
    external(1, "vane", undrained_strength_kpa=30)
    for one in [*plots_of(site()).charts, *borehole_log(site(), logged)]:
        assert odd in "".join(ElementTree.fromstring(render(one)).itertext())


def test_a_slip_in_a_specimens_depth_does_not_flatten_the_plots(external, site):
    test = external(3.4, "vane", undrained_strength_kpa=30)
    test.specimen_depth_m = 340
    test.save()
    assert layers(chart(site(), "undrained-strength"), Points)[0].y == [3.4]
    assert "far from their sample" in plots_of(site()).omissions[0]


def test_another_laboratorys_shear_box_has_its_stresses_in_two_places(external, site):
    typed = [{"normal_stress_kpa": 100}, {"normal_stress_kpa": 200}]
    external(
        1, "direct-shear", readings={"specimens": typed}, specimens=[{"peak_shear_kpa": 60}, {"peak_shear_kpa": 110}]
    )
    assert layers(chart(site(), "shear-box-envelope"), Curve)[0].label == "Alluvium: c = 10.0 kPa, φ = 26.6°"
