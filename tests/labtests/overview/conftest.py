"""A small site whose numbers can be checked in the head."""

import pytest

from core import records
from labtests.models import LabTest
from labtests.queries.overview.site import ground_of, site_seen_by
from labtests.services import sheets
from projects import services
from projects.models import SptValue


@pytest.fixture
def logged(borehole):
    """Ground level 10 m; Alluvium to 3 m, on Till to 8 m."""
    services.create_stratum(by=None, borehole=borehole, top_m=0, base_m=3, name="Alluvium", description="Soft CLAY")
    services.create_stratum(by=None, borehole=borehole, top_m=3, base_m=8, name="Till", description="Stiff CLAY")
    return services.update(borehole, by=None, ground_level_m=10, water_level_m=2, easting_m=100, northing_m=200)


@pytest.fixture
def sample_at(logged):
    def find_or_make(top_m, borehole=logged):
        return borehole.samples.filter(top_m=top_m).first() or services.create_sample(
            by=None, borehole=borehole, top_m=top_m
        )

    return find_or_make


@pytest.fixture
def external(sample_at):
    """`external(2, "vane", undrained_strength_kpa=30)`: another laboratory's headline values at a depth."""

    def make(top_m, method, *, readings=None, reported=None, standard="astm", sample=None, **results):
        test = LabTest(sample=sample or sample_at(top_m), method=method, standard=standard, state="external")
        test.results, test.reported, test.readings = results, reported or {}, readings or {}
        return records.save(test, by=None)

    return make


@pytest.fixture
def unapproved(sample_at, technician):
    def make(top_m, method, **readings):
        return sheets.create_test(by=technician, sample=sample_at(top_m), method=method, readings=readings)

    return make


@pytest.fixture
def spt(logged):
    return lambda top_m, n_value: records.save(SptValue(borehole=logged, top_m=top_m, n_value=n_value), by=None)


@pytest.fixture
def site(project, technician):
    return lambda user=technician, **narrowing: site_seen_by(user, ground_of(project), **narrowing)
