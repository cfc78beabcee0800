"""Pages, the API and commands."""

import io

import pytest
from django.core.management import CommandError, call_command

from exchange.models import AgsGroup, AgsImport
from labtests.models import LabTest
from tests.exchange.ags.files import COMPACTION, group, rows_of, site, take_in, upload

pytestmark = pytest.mark.django_db
TEXT = (
    site(COMPACTION, group("DREM", {"LOCA_ID": "BH1", "DREM_TOP": "1.00", "DREM_REM": "<b>Boulder</b>"}))
    + "stray words"
)


def body(response):
    return b"".join(response.streaming_content).decode()


@pytest.fixture
def jobs_run(django_capture_on_commit_callbacks):
    return lambda: django_capture_on_commit_callbacks(execute=True)


def test_a_page_previews_and_then_imports(pages, technician, project, jobs_run):
    browser = pages(technician)
    with jobs_run():
        address = browser.post(f"/projects/{project.pk}/ags/import/", {"file": upload(TEXT)}).url
        assert "<progress" in browser.get(address).text
    assert "1 line is set aside" in browser.get(address).text
    assert not LabTest.objects.exists()
    with jobs_run():
        browser.post(f"{address}commit/")
    assert LabTest.objects.get().history.get().history_user == technician
    assert "Imported by technician" in browser.get(address).text
    assert "has been imported" in browser.post(f"{address}discard/", follow=True).text
    assert body(browser.get(f"{address}file/")) == TEXT
    opinion = browser.get(f"/projects/{project.pk}/ags/second-opinion/").text
    assert "is reported as 1.95" in opinion
    assert "<svg" in opinion
    assert "&lt;b&gt;Boulder" in browser.get(f"/ags-groups/{AgsGroup.objects.get(name='DREM').pk}/?q=boulder").text
    assert browser.get(LabTest.objects.get().get_absolute_url()).status_code == 200


def test_a_page_refuses_what_is_not_ags(pages, technician, project):
    response = pages(technician).post(f"/projects/{project.pk}/ags/import/", {"file": upload("a,b\n1,2")}, follow=True)
    assert "This is not an AGS file" in response.text
    assert not AgsImport.objects.exists()


def test_the_api_does_what_the_pages_do(api, technician, project, jobs_run):
    client = api(technician)
    refused = client.post("/api/v1/ags-imports/", {"project": project.pk, "file": upload("a,b")}, format="multipart")
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (400, "file")
    with jobs_run():
        sent = client.post("/api/v1/ags-imports/", {"project": project.pk, "file": upload(TEXT)}, format="multipart")
        address = f"/api/v1/ags-imports/{sent.json()['id']}/"
        assert (sent.status_code, client.post(f"{address}commit/").status_code) == (202, 409)
    preview = client.get(address).json()
    assert (preview["status"], preview["entries"][0]["kind"]) == ("previewed", "set-aside")
    with jobs_run():
        assert client.post(f"{address}commit/").status_code == 202
    assert [one["status"] for one in client.get(f"/api/v1/ags-imports/?project={project.pk}").json()["results"]] == [
        "imported"
    ]
    assert client.delete(address).status_code == 409
    assert client.get(f"/api/v1/projects/{project.pk}/second-opinion/").json()["findings"][0]["reported"] == 1.95
    assert "DREM" not in rows_of(body(client.get(f"/api/v1/projects/{project.pk}/ags/?method=compaction&method=vane")))
    assert client.get(f"/api/v1/projects/{project.pk}/ags/?method=none").status_code == 400
    [kept] = client.get("/api/v1/ags-groups/?search=DREM").json()["results"]
    assert client.get(f"/api/v1/ags-groups/{kept['id']}/").json()["rows"] == [["BH1", "1.00", "<b>Boulder</b>"]]


def test_a_preview_can_be_discarded(api, technician, project, jobs_run):
    with jobs_run():
        sent = api(technician).post(
            "/api/v1/ags-imports/", {"project": project.pk, "file": upload(TEXT)}, format="multipart"
        )
    file = AgsImport.objects.get().file
    with jobs_run():
        assert api(technician).delete(f"/api/v1/ags-imports/{sent.json()['id']}/").status_code == 204
    assert not file.storage.exists(file.name)


def test_a_client_gets_released_results_and_nothing_else(api, pages, customer, outsider, project, draft):
    record = take_in(TEXT)
    kept, export = AgsGroup.objects.get(name="DREM").pk, f"projects/{project.pk}/ags/"
    assert {"CMPG", "LNMC"} & set(rows_of(body(pages(customer).get(f"/{export}export/")))) == {"CMPG"}
    assert pages(customer).get(f"/{export}export/?preliminary=on").status_code == 302
    assert "site.ags" not in pages(customer).get(f"/projects/{project.pk}/exchange/").text
    for address in (f"{export}?preliminary=true", "ags-imports/", f"projects/{project.pk}/second-opinion/"):
        assert api(customer).get(f"/api/v1/{address}").status_code == 403
    for address in (record.get_absolute_url(), f"{record.get_absolute_url()}file/", f"/{export}second-opinion/"):
        assert pages(customer).get(address).status_code == 403
    assert [api(outsider).get(f"/api/v1/{address}").status_code for address in (export, f"ags-groups/{kept}/")] == [
        404,
        404,
    ]
    assert [pages(outsider).get(address).status_code for address in (f"/{export}export/", f"/ags-groups/{kept}/")] == [
        404,
        404,
    ]


def test_commands(tmp_path):
    source, output, printed = tmp_path / "in.ags", tmp_path / "out.ags", io.StringIO()
    source.write_bytes(TEXT.encode())
    call_command("import_ags", source, project="NEW", stdout=printed)
    call_command("export_ags", "NEW", output=output, borehole=["BH1"], stdout=printed)
    assert "DREM, line 41: It does not start with GROUP" in printed.getvalue()
    assert rows_of(output.read_bytes().decode())["CMPG"][0]["CMPG_MAXD"] == "1.95"
    with pytest.raises(CommandError, match="cannot be opened"):
        call_command("import_ags", tmp_path / "absent.ags", project="NEW")
    with pytest.raises(CommandError, match="no project"):
        call_command("export_ags", "ABSENT", output=output)
    source.write_text("borehole,depth")
    with pytest.raises(CommandError, match="not an AGS file"):
        call_command("import_ags", source, project="NEW")
