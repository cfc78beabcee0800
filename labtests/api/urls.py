from rest_framework.routers import SimpleRouter

from labtests.api import approvals, calculations, equipment, history, methods, overview, source_files, tests, work

router = SimpleRouter()
router.register("tests", tests.TestViewSet, basename="test")
router.register("tests", work.ManyTestsViewSet, basename="tests")
router.register("tests", approvals.ReviewViewSet, basename="tests-review")
router.register("approvals", approvals.ApprovalViewSet)
router.register("samples", work.ManySamplesViewSet, basename="samples")
router.register("projects", work.ProgressViewSet, basename="projects")
router.register("history/(?P<kind>[a-z-]+)", history.HistoryViewSet, basename="history")
router.register("calculations", calculations.CalculationViewSet)
router.register("equipment", equipment.EquipmentViewSet)
router.register("calibrations", equipment.CalibrationViewSet)
router.register("source-files", source_files.SourceFileViewSet)
router.register("methods", methods.MethodViewSet, basename="method")
router.register("samples", overview.SampleSummaryViewSet, basename="sample-overview")
router.register("projects", overview.ProjectOverviewViewSet, basename="project-overview")
router.register("boreholes", overview.BoreholeLogViewSet, basename="borehole-overview")
