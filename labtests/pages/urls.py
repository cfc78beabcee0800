from django.urls import path

from labtests.models import Calculation, LabTest
from labtests.pages import history, home, loading, overview, reference, site, sources
from labtests.pages.calculations import views as calculations
from labtests.pages.equipment import views as equipment
from labtests.pages.work import check, lists, receive, review, schedule, steps
from labtests.pages.worksheet import live
from labtests.pages.worksheet import views as worksheet

urlpatterns = [
    # Routes are tried in order, and this one is asked for at every keystroke.
    path("tests/<int:pk>/preview/", live.test_preview, name="test-preview"),
    path("", home.home, name="home"),
    path("history/<slug:kind>/<int:pk>/", history.history_page, name="history"),
    # Projects, boreholes and samples
    path("projects/<int:pk>/", site.project_page, name="project"),
    path("projects/<int:pk>/results/", overview.results_page, name="project-results"),
    path("projects/<int:pk>/plots/", overview.plots_page, name="project-plots"),
    path("projects/<int:pk>/receive/", receive.receive_samples, name="receive-samples"),
    path("projects/<int:pk>/schedule/", schedule.schedule, name="schedule"),
    path("boreholes/<int:pk>/", site.borehole_page, name="borehole"),
    path("samples/<int:pk>/", site.sample_page, name="sample"),
    path("samples/<int:pk>/tests/new/", site.add_test, name="add-test"),
    # Tests
    path("tests/", lists.test_list, name="tests"),
    path("tests/flagged/", review.flagged_tests, name="flagged-tests"),
    path("tests/<int:pk>/", worksheet.test_page, name="test"),
    path("tests/<int:pk>/live/", live.test_live, name="test-live"),
    path("tests/<int:pk>/equipment/", equipment.register_for_test, name="test-equipment"),
    path("tests/<int:pk>/sources/", sources.choose_source, {"model": LabTest}, name="test-sources"),
    path("tests/<int:pk>/load/", loading.load_file, {"kind": "test"}, name="test-load"),
    path("tests/<int:pk>/rows/", loading.series_rows, name="test-rows"),
    path("source-files/<int:pk>/", loading.download_file, name="source-file"),
    path("source-files/<int:pk>/undo/", loading.undo, name="undo-load"),
    # Their workflow
    *(path(f"tests/<int:pk>/{name}/", steps.take_step, {"name": name}, name=f"{name}-test") for name in steps.STEPS),
    path("tests/<int:pk>/assign/", steps.assign, name="assign-test"),
    path("tests/<int:pk>/keep/", review.decide_on_test, {"decision": "keep"}, name="keep-test"),
    path("tests/<int:pk>/accept/", review.decide_on_test, {"decision": "accept"}, name="accept-test"),
    path("check/", check.queue, name="check"),
    path("check/<int:pk>/", check.check_test, name="check-test"),
    path("check/<int:pk>/next/", check.check_next, name="check-next"),
    # Calculations that are saved in a project
    path("projects/<int:pk>/calculations/", calculations.calculation_list, name="calculations"),
    path("calculations/<int:pk>/", worksheet.calculation_page, name="calculation"),
    path("calculations/<int:pk>/live/", live.calculation_live, name="calculation-live"),
    path("calculations/<int:pk>/preview/", live.calculation_preview, name="calculation-preview"),
    path("calculations/<int:pk>/sources/", sources.choose_source, {"model": Calculation}, name="calculation-sources"),
    path("calculations/<int:pk>/load/", loading.load_file, {"kind": "calculation"}, name="calculation-load"),
    path("calculations/<int:pk>/fill/", calculations.fill_calculation, name="fill-calculation"),
    path("calculations/<int:pk>/delete/", calculations.delete_calculation, name="delete-calculation"),
    # Calculations that are stored nowhere
    path("calculators/", calculations.calculators, name="calculators"),
    path("calculators/<slug:key>/", worksheet.scratch_page, name="scratch"),
    path("calculators/<slug:key>/live/", live.scratch_live, name="scratch-live"),
    path("calculators/<slug:key>/convert/", calculations.convert_scratch, name="convert-scratch"),
    path("calculators/<slug:key>/save/", calculations.save_scratch, name="save-scratch"),
    # Equipment
    path("equipment/", equipment.equipment_list, name="equipment"),
    path("equipment/new/<slug:kind>/", equipment.register_items, name="register-equipment"),
    path("equipment/<int:pk>/", equipment.item_page, name="equipment-item"),
    path("equipment/<int:pk>/edit/", equipment.edit_item, name="edit-equipment"),
    path("equipment/<int:pk>/delete/", equipment.delete_item, name="delete-equipment"),
    path("calibrations/<int:pk>/edit/", equipment.correct_calibration, name="edit-calibration"),
    # Reference
    path("methods/", reference.method_list, name="methods"),
    path("methods/<slug:key>/", reference.method_page, name="method"),
    path("validation/", reference.validation_page, name="validation"),
]
