"""The manual's code, run as it stands."""

import re
import sys
from pathlib import Path

import pytest

import analysis
import labtests.methods
from accounts.services import create_token
from exchange.spreadsheets.template_reading import read_template
from labtests.methods import all_methods
from labtests.services import sheets
from reports.documents.certificate import certificate_pdf
from tests.exchange.ags.files import errors_in, rows_of
from tests.exchange.spreadsheets.test_workbooks import opened, table
from tests.reports.conftest import text_of

ROOT = Path(__file__).parents[2]


def python_in(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_api_examples(live_server, technician, monkeypatch):
    monkeypatch.setenv("SOILLAB_URL", live_server.url)
    monkeypatch.setenv("SOILLAB_TOKEN", create_token(user=technician, name="manual")[1])
    monkeypatch.setenv("no_proxy", "*")
    names = {}
    exec("\n".join(python_in("api.md")), names)
    assert names["report"]["status"] == "done"


@pytest.fixture
def added_method(tmp_path, monkeypatch):
    modules = {analysis: "ignition", labtests.methods: "loss_on_ignition"}
    for (package, name), source in zip(modules.items(), python_in("adding-a-method.md"), strict=True):
        folder = tmp_path / name
        folder.mkdir()
        (folder / f"{name}.py").write_text(source, encoding="utf-8")
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
    all_methods.cache_clear()
    yield all_methods()["loss-on-ignition"]
    for package, name in modules.items():
        del sys.modules[f"{package.__name__}.{name}"]
    all_methods.cache_clear()


def test_a_method_takes_one_file_and_its_analysis(api, pages, technician, sample, approved_test, added_method):
    readings = added_method.examples[0].readings
    answer = api(technician).post("/api/v1/methods/loss-on-ignition/calculate/", {"readings": readings})
    assert answer.json()["reported"] == {"loss_pct": "7.5"}
    scheduled = sheets.create_test(by=technician, sample=sample, method=added_method.key)
    assert 'name="ignited_g"' in pages(technician).get(scheduled.get_absolute_url()).text
    test = approved_test(added_method.key, readings)
    assert "7.5 %" in text_of(certificate_pdf(test).content)
    project = sample.project.get_absolute_url()
    for page in (f"{project}results/", f"{project}schedule/", "/methods/loss-on-ignition/"):
        assert "Loss on ignition" in pages(technician).get(page).text


def test_an_added_method_is_in_the_workbooks(pages, technician, project, approved_test, added_method):
    test = approved_test(added_method.key, added_method.examples[0].readings)
    client = pages(technician)
    [row] = table(opened(client.get(f"{project.get_absolute_url()}exchange/workbook/").content), "Loss on ignition")
    assert (row["Test"], row["Loss on ignition (%)"]) == (test.pk, 7.5)
    own = client.get(f"/tests/{test.pk}/workbook/").content
    assert read_template(added_method, own) == {"dry_g": 40, "ignited_g": 37}


def test_a_method_without_a_layout_is_left_out_of_a_valid_ags_file(
    pages, technician, project, approved_test, added_method
):
    def export():
        return pages(technician).get(f"{project.get_absolute_url()}ags/export/").getvalue().decode()

    approved_test("water-content")
    before = rows_of(export())
    approved_test(added_method.key, added_method.examples[0].readings)
    after = export()
    assert errors_in(after) == {}
    assert rows_of(after) == before
    assert [row["LNMC_MC"] for row in before["LNMC"]] == ["30.4"]


def test_every_link_in_the_manual_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}

    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []
