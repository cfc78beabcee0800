"""A sheet that stays open while its project, its readings, the browser or the person's role changes."""

import pytest
from playwright.sync_api import expect

from labtests.services import equipment, sheets
from projects import services
from tests.browser.conftest import paste, wait_until_saved
from tests.browser.test_worksheet import cell, stored

NO_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, name, { get() { throw new DOMException("Blocked", "SecurityError"); } });"""


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def type_offline(page, path, text):
    """Leaves the text in the browser's kept copy, and gives a new page of that browser."""
    page.route("**/live/", lambda route: route.abort())
    cell(page, path).fill(text)
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    again = page.context.new_page()
    page.close()
    return again


@pytest.fixture
def specimen(technician, sample):
    readings = {"diameter_mm": 50.8}
    return sheets.create_test(
        by=technician, sample=sample, method="bulk-density", readings=readings, specimen_depth_m=3.048
    )


def test_an_open_sheet_is_read_in_its_own_units_and_then_takes_the_new_ones(browse, technician, specimen):
    page = browse(technician, specimen.get_absolute_url())
    services.update(specimen.project, by=None, units="us")
    cell(page, "height_mm").fill("101.6")
    expect(page.locator("[data-units-notice]")).to_contain_text("This page stays in SI")
    page.get_by_role("button", name="Change now").click()
    expect(cell(page, "height_mm")).to_have_value("4")
    expect(cell(page, "details-specimen_depth_m")).to_have_value("10")
    expect(page.locator("[data-units-notice]")).to_contain_text("now shows US")
    assert (stored(specimen), specimen.specimen_depth_m) == ({"diameter_mm": 50.8, "height_mm": 101.6}, 3.048)


@pytest.mark.parametrize("from_0_1_0", [False, True])
def test_a_kept_copy_is_read_in_the_units_that_it_was_typed_in(browse, technician, specimen, from_0_1_0):
    page = type_offline(browse(technician, specimen.get_absolute_url()), "height_mm", "101.6")
    services.update(specimen.project, by=None, units="us")
    if from_0_1_0:
        page.goto("/")
        page.evaluate("""() => {
            const key = Object.keys(localStorage).find((one) => one.endsWith("/live/"));
            const { typed, saved } = JSON.parse(localStorage[key]);
            localStorage[key] = JSON.stringify({ typed, saved });
        }""")
    page.goto(specimen.get_absolute_url())
    wait_until_saved(page)
    page.get_by_role("button", name="Change now").click()
    expect(cell(page, "height_mm")).to_have_value("4")
    assert stored(specimen) == {"diameter_mm": 50.8, "height_mm": 101.6}


FIRST, SECOND = {"tin_g": 20, "tin_wet_g": 50}, {"tin_g": 21, "tin_wet_g": 60}


@pytest.fixture
def tins(technician, sample):
    return sheets.create_test(by=technician, sample=sample, method="water-content", readings={"tins": [FIRST, SECOND]})


@pytest.mark.parametrize("kept", [False, True])
def test_a_reading_follows_its_tin_when_a_colleague_removes_another(browse, technician, checker, tins, kept):
    page = browse(technician, tins.get_absolute_url())
    if kept:
        page = type_offline(page, "tins.1.tin_dry_g", "52")
    sheets.update_test(tins, by=checker, readings={"tins": [SECOND]})
    page.goto(tins.get_absolute_url()) if kept else cell(page, "tins.1.tin_dry_g").fill("52")
    expect(page.get_by_role("alert")).to_contain_text("they removed tin 1 (20 | 50)")
    click(page, "Add my changes to theirs")
    wait_until_saved(page)
    assert stored(tins) == {"tins": [SECOND | {"tin_dry_g": 52}]}


def test_a_reading_whose_tin_was_removed_is_asked_about(browse, technician, checker, tins):
    page = browse(technician, tins.get_absolute_url())
    sheets.update_test(tins, by=checker, readings={"tins": [SECOND]})
    cell(page, "tins.0.tin_dry_g").fill("4")
    expect(page.get_by_role("alert")).to_contain_text("no match for your tin 1 (20 | 50 | 4)")
    cell(page, "tins.0.tin_dry_g").fill("44")
    expect(page.get_by_role("alert")).to_contain_text("(20 | 50 | 44)")
    click(page, "Keep my rows")
    wait_until_saved(page)
    assert stored(tins) == {"tins": [FIRST | {"tin_dry_g": 44}, SECOND]}


def grid(rows, at="g"):
    """ "A 20 50, B 21" is two rows, each with its name and then its readings. A dash is an empty cell."""
    return {
        f"{at}.{index}.{column}": text
        for index, row in enumerate(rows.split(","))
        for column, text in zip(("name", "a", "b", "c"), row.split(), strict=False)
        if text != "-"
    }


# As it was, as they saved it, as it is typed here; then the merge, or else what keeping mine and theirs each give.
MERGES = [
    ("- 1 2, - 3 4", "- 9 9, - 1 2, - 3 4", "- 1 2, - 3 4 5", "- 9 9, - 1 2, - 3 4 5"),
    ("- 1 2, - 3 4", "- 3 4, - 1 2", "- 1 2 5, - 3 4", "- 3 4, - 1 2 5"),
    ("- 1 2, - 3 4", "- 1 2, - 3 4 5", "- 3 4", "- 3 4 5"),
    ("- 1 2, - 3 4", "- 1 2 5, - 3 4", "- 3 4, - 1 2", "- 3 4, - 1 2 5"),
    ("- 1 2, - 3 4", "- 1 2, - 3 4 5", "- 1 2, - 8 8, - 3 4", "- 1 2, - 8 8, - 3 4 5"),
    ("A 1 2, B 3 4", "B 7 8", "A 1 2, B 3 4 5", "B 7 8 5"),
    ("A, B, A", "A 1, B, A", "A, B, A 2", "A 1, B, A 2"),
    ("A 1", "A 1, B 2", "A 1, B - 3", "A 1, B 2 3"),
    ("- 1 2", "- 1 2, - 3", "- 1 2, - - 4", "- 1 2, - - 4", "- 1 2, - 3"),
    ("- 1 2, - 3 4", "- 3 7", "- 1 2, - 3 4 5", "- 1 2, - 3 4 5", "- 3 7"),
    ("- 1 2, - 1 2", "- 1 2", "- 1 2 5, - 1 2", "- 1 2 5, - 1 2", "- 1 2"),
    ("A 1 2, B 3 4", "B 1 2, A 3 4", "A 1 2 5, B 3 4", "A 1 2 5, B 3 4", "B 1 2, A 3 4"),
    ("- 1, - 2", "- 7, - 2", "- 1, - 8", "- 1, - 8", "- 7, - 2"),
    ("A, B, C", "B, A, C", "A, C, B", "A, C, B", "B, A, C"),
]
MERGE = """async ([versions, keep]) => {
    const { merge } = await import("/static/js/worksheet/merge.js");
    const differences = [];
    const sheet = merge(versions, { keep, differences, nameOf: (_, row) => row.name ?? "" });
    return [sheet, differences.some(({ kind }) => kind === "unsure")];
}"""


def test_rows_are_merged_where_that_is_certain_and_otherwise_asked_about(browse):
    page = browse()
    for was, theirs, mine, *expected in MERGES:
        versions = {"stored": grid(was), "sent": grid(was), "theirs": grid(theirs), "mine": grid(mine)}
        for keep, rows in zip(("mine", "theirs"), expected * 2, strict=False):
            assert page.evaluate(MERGE, [versions, keep]) == [grid(rows), len(expected) > 1], (was, theirs, mine, keep)

    was = grid("A, B") | grid("x 1, y 2", "g.0.times") | grid("x 3, y 4", "g.1.times")
    theirs = grid("B") | grid("w 9, x 3, y 4", "g.0.times")
    versions = {"stored": was, "sent": was, "theirs": theirs, "mine": was | {"g.1.times.1.b": "5"}}
    assert page.evaluate(MERGE, [versions, "both"]) == [theirs | {"g.0.times.2.b": "5"}, False]

    prefilled = {"stored": {}, "sent": grid("A, B, C"), "theirs": grid("B 1, C"), "mine": grid("A, B, C 2")}
    assert page.evaluate(MERGE, [prefilled, "both"]) == [grid("B 1, C 2"), False]

    series = {"stored": grid("A"), "sent": grid("A"), "theirs": {"g": "f00d:900"}, "mine": grid("A 1")}
    assert page.evaluate(MERGE, [series, "mine"]) == [grid("A 1"), True]


def test_thousands_are_asked_about_and_an_answer_lasts(browse, technician, sample):
    test = sheets.create_test(by=technician, sample=sample, method="grading")
    page = browse(technician, test.get_absolute_url())
    paste(page, "sieves.0.retained_g", [["1.253"], ["1,250"], ["2,100"], [320], [85]])
    question = page.locator("[data-question]")
    expect(question).to_contain_text("what is “1.253”?")
    page.get_by_role("button", name="1.253 g").dblclick(delay=100)
    expect(question).to_contain_text("what is “1,250”?")
    page.get_by_label("Likewise for all 2").check()
    click(page, "1250 g")
    expect(question).to_be_hidden()
    wait_until_saved(page)
    page.reload()
    cell(page, "sieves.4.retained_g").fill("86")
    wait_until_saved(page)
    assert [row["retained_g"] for row in stored(test)["sieves"][:5]] == [1.253, 1250, 2100, 320, 86]


def test_pasting_a_block_again_keeps_registered_tares(browse, technician, draft):
    equipment.register(by=None, kind="tin", number="T1", values={"mass_g": 21.5})
    page = browse(technician, draft.get_absolute_url())
    for wet in (50, 51):
        paste(page, "tins.0.tin", [["T1", "", wet, 45]])
        expect(cell(page, "tins.0.tin_g")).to_have_value("21.5")


def test_quoted_cells_are_read_as_a_spreadsheet_meant_them(browse, technician, draft):
    page = browse(technician, draft.get_absolute_url())
    names = ['"Big\r\ntin"', '"6"" dish"', '"', '"', '3/4"', "1,250"]
    paste(page, "tins.0.tin", [[name, 20.5] for name in names])
    wait_until_saved(page)
    assert [(tin["tin"], tin["tin_g"]) for tin in stored(draft)["tins"]] == [
        (name, 20.5) for name in ("Big tin", '6" dish', '"', '"', '3/4"', "1,250")
    ]


def test_a_refused_detail_is_not_called_saved_and_stops_submit(browse, technician, draft):
    page = browse(technician, draft.get_absolute_url())
    cell(page, "details-specimen_depth_m").fill("1.5o")
    expect(page.get_by_role("alert")).to_contain_text("“1.5o” is not a number")
    with page.expect_response("**/live/"):
        click(page, "Submit for checking")
    expect(page.locator("[data-saving]")).to_have_text("Not saved")
    cell(page, "details-specimen_depth_m").fill("")
    wait_until_saved(page)
    draft.refresh_from_db()
    assert draft.state == "in-progress"
    cell(page, "details-tested_on").press("Backspace")
    expect(page.get_by_role("alert")).to_contain_text("Enter a valid date")


def test_sheets_work_without_storage_and_say_so(browse, technician, draft):
    page = browse(technician)
    page.context.add_init_script(NO_STORAGE)
    page.goto("/calculators/effective-stress/")
    cell(page, "depth_m").fill("3.048")
    expect(page.locator("[data-saving]")).to_have_text("Kept only while this page is open")
    page.get_by_label("Units").select_option("us")
    expect(cell(page, "depth_m")).to_have_value("10")
    page.goto(draft.get_absolute_url())
    page.route("**/live/", lambda route: route.abort(), times=1)
    cell(page, "tins.0.tin_dry_g").fill("44")
    expect(page.get_by_role("alert")).to_contain_text("Keep this page open")
    click(page, "Submit for checking")
    expect(page.locator("h1")).to_contain_text("Submitted")
    assert stored(draft)["tins"][0]["tin_dry_g"] == 44


def test_a_refusal_gives_its_reason_and_is_not_taken_for_an_expired_sign_in(browse, technician, draft):
    page = browse(technician, draft.get_absolute_url())
    people = type(technician).objects.filter(pk=technician.pk)
    people.update(role="client")
    cell(page, "tins.0.tin_dry_g").fill("44")
    expect(page.get_by_role("alert")).to_contain_text("needs the role of technician")
    people.update(role="technician")
    click(page, "Try again")
    wait_until_saved(page)
    page.context.clear_cookies()
    cell(page, "tins.0.tin_dry_g").fill("45")
    expect(page.get_by_role("alert")).to_contain_text("Your sign-in has expired")
