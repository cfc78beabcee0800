from django.urls import include, path

from labtests.views import home, live, overview, reference, site, worksheet

urlpatterns = [
    # Routes are tried in order, and this one is asked for at every keystroke.
    path("tests/<int:pk>/preview/", live.test_preview, name="test-preview"),
    path("", home.home, name="home"),
    path("", include("labtests.work.urls")),
    path("", include("labtests.equipment.urls")),
    path("", include("labtests.sources.urls")),
    path("", include("labtests.calculations.urls")),
    path("", include("labtests.loading.urls")),
    path("projects/<int:pk>/", site.project_page, name="project"),
    path("projects/<int:pk>/results/", overview.results_page, name="project-results"),
    path("projects/<int:pk>/plots/", overview.plots_page, name="project-plots"),
    path("boreholes/<int:pk>/", site.borehole_page, name="borehole"),
    path("samples/<int:pk>/", site.sample_page, name="sample"),
    path("samples/<int:pk>/tests/new/", site.add_test, name="add-test"),
    path("tests/<int:pk>/", worksheet.test_page, name="test"),
    path("tests/<int:pk>/live/", live.test_live, name="test-live"),
    path("calculations/<int:pk>/", worksheet.calculation_page, name="calculation"),
    path("calculations/<int:pk>/live/", live.calculation_live, name="calculation-live"),
    path("calculations/<int:pk>/preview/", live.calculation_preview, name="calculation-preview"),
    path("calculators/<slug:key>/", worksheet.scratch_page, name="scratch"),
    path("methods/", reference.method_list, name="methods"),
    path("methods/<slug:key>/", reference.method_page, name="method"),
    path("validation/", reference.validation_page, name="validation"),
    path("calculators/<slug:key>/live/", live.scratch_live, name="scratch-live"),
]
