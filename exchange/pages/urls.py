from django.urls import path

from exchange.pages import ags, spreadsheets

urlpatterns = [
    path("projects/<int:pk>/exchange/", ags.exchange_tab, name="exchange"),
    path("projects/<int:pk>/ags/import/", ags.upload, name="upload-ags"),
    path("projects/<int:pk>/ags/export/", ags.export, name="export-ags"),
    path("projects/<int:pk>/ags/second-opinion/", ags.opinion_page, name="second-opinion"),
    path("ags-groups/<int:pk>/", ags.group_page, name="ags-group"),
    path("ags-imports/<int:pk>/", ags.import_page, name="ags-import"),
    path("ags-imports/<int:pk>/file/", ags.received_file, name="ags-import-file"),
    path("ags-imports/<int:pk>/commit/", ags.commit, name="commit-ags"),
    path("ags-imports/<int:pk>/discard/", ags.discard, name="discard-ags"),
    path("projects/<int:pk>/exchange/samples/", spreadsheets.import_site, name="import-samples"),
    path("projects/<int:pk>/exchange/workbook/", spreadsheets.project_workbook, name="project-workbook"),
    path("projects/<int:pk>/exchange/template/", spreadsheets.method_workbook, name="method-workbook"),
]
for kind in ("test", "calculation"):
    urlpatterns += [
        path(f"{kind}s/<int:pk>/workbook/", spreadsheets.sheet_workbook, {"kind": kind}, name=f"{kind}-workbook"),
        path(
            f"{kind}s/<int:pk>/workbook/load/", spreadsheets.load_workbook, {"kind": kind}, name=f"{kind}-load-workbook"
        ),
    ]
