import pytest

from labtests.models import LabTest
from projects import services
from reports.documents import report
from reports.documents.cover import Edition
from reports.documents.letterhead import Letterhead
from reports.documents.site import site_sections

TITLES = ["Site plan and plots", "Statistics by stratum", "Borehole logs"]


@pytest.fixture
def tests(borehole, approved_test):
    """Water contents of 10, 20, 30, 40 and 50 %, and then one of 97 %."""
    services.update(borehole, by=None, easting_m=10, northing_m=20)
    services.create_stratum(by=None, borehole=borehole, top_m=0, base_m=20, name="Alluvium #1 *a~b~*")
    return [
        approved_test(
            readings={"tins": [{"water_content_pct": water}]},
            sample=services.create_sample(by=None, borehole=borehole, top_m=water / 10),
        )
        for water in (10, 20, 30, 40, 50, 97)
    ]


def test_only_the_reports_own_tests_are_drawn_and_counted(project, tests):
    services.create_borehole(by=None, project=project, name="Untested", easting_m=50, northing_m=50)
    plots, statistics, logs = sections = site_sections(project, tests[:5], Letterhead())
    assert [section.title for section in sections] == TITLES
    assert "'5', '30.0', '10.0', '50.0', '16'" in str(statistics.blocks)  # √(1000 / 4) = 15.8
    assert "w 50.0 %" in str(logs.blocks)
    assert "w 97.0 %" not in str(logs.blocks)
    # The axis of water content reaches 100 only for the sixth test.
    assert ">100</text>" not in str(plots.blocks)
    assert ">100</text>" in str(site_sections(project, tests, Letterhead())[0].blocks)
    assert "Untested" not in str(plots.blocks + logs.blocks)
    assert site_sections(project, tests[:4], Letterhead()) == []


def test_the_site_is_typeset_once_however_many_volumes_there_are(project, tests, monkeypatch):
    def titles_by_volume():
        monkeypatch.setattr(Letterhead, "typeset", lambda self, sections, **_: [one.title for one in sections])
        volumes = report.volumes(project, LabTest.objects.all(), Edition())
        return [[title for title in volume if title in TITLES] for volume in volumes]

    [pdf] = report.volumes(project, LabTest.objects.all(), Edition())
    assert (pdf.pages >= 10, pdf.warning) == (True, "")
    assert titles_by_volume() == [TITLES]
    monkeypatch.setattr(report, "VOLUME_BYTES", 8000)
    volumes = titles_by_volume()
    assert volumes[0] == []
    assert [title for volume in volumes for title in volume] == TITLES
