from labtests.queries.current_results import current_tests_of
from labtests.queries.sample.summary import checks, classify
from labtests.services import sheets, workflow

# 62 % fines, 32 % sand and 6 % gravel. With LL 42 and PL 20 that is a sandy lean clay.
CURVE = {"size_mm": [19, 4.75, 2, 0.425, 0.075], "passing_pct": [100, 94, 90, 80, 62]}
LIMITS = {"liquid_limit_pct": 42, "plastic_limit_pct": 20}


def classified(sample, user):
    return classify(sample, current_tests_of(sample, user))


def test_it_names_the_missing_test_and_then_decides(external, unapproved, sample_at, technician):
    sample = sample_at(1)
    unapproved(1, "atterberg")
    assert classified(sample, technician) is None

    external(1, "grading", curve=CURVE)
    uscs = classified(sample, technician).lines[0]
    assert (uscs.system, uscs.symbol) == ("USCS", "")
    assert "limit" in uscs.needs

    external(1, "atterberg", **LIMITS)
    found = classified(sample, technician)
    assert (found.lines[0].symbol, found.lines[0].words, found.caveat) == ("CL", "Sandy lean clay", "")
    assert found.lines[0].path
    assert [chart.key for chart in found.charts] == ["plasticity"]


def test_a_client_gets_nothing_from_unapproved_work(external, unapproved, sample_at, technician, customer, api, pages):
    grading, limits = external(1, "grading", curve=CURVE), unapproved(1, "atterberg", **LIMITS)
    sample = sample_at(1)

    staffs = api(technician).get(f"/api/v1/samples/{sample.pk}/summary/").json()["classification"]
    assert (staffs["reported"]["uscs_symbol"], staffs["provisional"]) == ("CL", True)
    assert staffs["tests"] == [grading.pk, limits.pk]
    page = pages(technician).get(sample.get_absolute_url()).text
    assert "Sandy lean clay" in page
    assert "Provisional" in page

    clients = api(customer).get(f"/api/v1/samples/{sample.pk}/summary/").json()["classification"]
    assert (clients["reported"]["uscs_symbol"], clients["provisional"], clients["tests"]) == (None, False, [grading.pk])
    page = pages(customer).get(sample.get_absolute_url()).text
    assert "lean clay" not in page
    assert "Still needs" in page


def test_a_released_test_comes_before_a_later_draft(external, unapproved, sample_at, technician):
    released = external(1, "atterberg", **LIMITS)
    unapproved(1, "atterberg", liquid_limit_pct=80, plastic_limit_pct=30)
    assert classified(sample_at(1), technician).sources == [released]


def test_peat_stays_peat_whatever_its_limits(external, sample_at, technician):
    external(1, "atterberg", liquid_limit_pct=400, plastic_limit_pct=250)
    external(1, "classification", uscs_symbol="PT")
    assert classified(sample_at(1), technician).own_symbol == "PT"


def test_an_impossible_curve_is_refused_in_words(external, sample_at, technician, pages):
    external(1, "grading", curve={"size_mm": [2, 0.075], "passing_pct": [40, 90]})
    assert "cannot be classified" in pages(technician).get(sample_at(1).get_absolute_url()).text


def test_every_repeat_is_checked_and_a_check_names_its_tests(external, sample_at, technician):
    dried = external(1, "water-content", water_content_pct=12)
    external(1, "water-content", water_content_pct=30)
    density = external(1, "bulk-density", water_content_pct=31)
    external(1, "vane", undrained_strength_kpa=30)
    [check] = checks(current_tests_of(sample_at(1), technician))
    assert (check.code, set(check.tests)) == ("water-contents-disagree", {dried, density})


def test_the_checker_sees_a_check_on_the_tests_that_it_concerns(external, draft, technician, checker, customer, pages):
    density = external(None, "bulk-density", sample=draft.sample, water_content_pct=12)
    vane = external(None, "vane", sample=draft.sample, undrained_strength_kpa=30)
    workflow.submit(draft, by=technician)
    assert "30.4 % in the water content test" in pages(checker).get(draft.get_absolute_url()).text
    assert "Across tests" not in pages(checker).get(vane.get_absolute_url()).text
    assert "Across tests" not in pages(customer).get(density.get_absolute_url()).text


def test_a_retest_counts_only_once_it_is_approved(approved_test, technician, checker, sample):
    first = approved_test()
    again = workflow.retest(first, by=checker, reason="Doubtful.")
    again = sheets.update_test(again, by=technician, readings={"tins": [{"water_content_pct": 25}]})
    assert current_tests_of(sample, technician) == [first]
    workflow.approve(workflow.submit(again, by=technician), by=checker, comment="Checked.")
    assert current_tests_of(sample, technician) == [again]
