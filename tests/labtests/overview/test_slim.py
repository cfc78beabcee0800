import pytest

from labtests.charts.svg import render
from labtests.methods import methods_of_kind
from labtests.models import LabTest
from labtests.queries.overview import summary
from labtests.queries.overview.log import borehole_log
from labtests.queries.overview.plots import plots_of
from labtests.queries.overview.site import ground_of, site_with
from labtests.queries.overview.slim import slimmed
from labtests.queries.overview.statistics import statistics_of
from labtests.services import sheets


def all_that_is_shown(site):
    columns = summary.columns_of(site)
    rows = summary.rows_of(site)
    return [
        [render(chart) for chart in (*plots_of(site).charts, *borehole_log(site, site.boreholes[0]))],
        statistics_of(site, columns),
        [[text for column in columns for _, text in row.cell(column)] for row in rows],
        [row.classification and row.classification.sheet.reported for row in rows],
    ]


@pytest.mark.parametrize("state", ["in-progress", "external", "external without derived values"])
def test_a_site_looks_the_same_from_slimmed_tests(project, technician, sample_at, state):
    for method in methods_of_kind("test").values():
        for depth, example in enumerate(method.examples):
            given = {"method": method.key, "standard": example.standard, "readings": example.readings}
            test = sheets.create_test(by=technician, sample=sample_at(depth), **given)
            if "without" in state:
                single = {name: value for name, value in test.results.items() if not isinstance(value, list | dict)}
                LabTest.objects.filter(pk=test.pk).update(results=single)
    LabTest.objects.update(state=state.split()[0])
    whole = site_with(ground_of(project), LabTest.objects.order_by("id"))
    slim = site_with(ground_of(project), map(slimmed, LabTest.objects.order_by("id")))
    assert len(plots_of(whole).charts) >= 9
    assert all_that_is_shown(slim) == all_that_is_shown(whole)
