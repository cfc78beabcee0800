from django.urls import path

from reports import views

urlpatterns = [
    path("projects/<int:pk>/reports/", views.report_list, name="reports"),
    path("projects/<int:pk>/reports/new/", views.new_report, name="add-report"),
    path("projects/<int:pk>/labels/", views.sample_labels, name="sample-labels"),
    path("reports/<int:pk>/", views.report_page, name="report"),
    path("reports/<int:pk>/pdf/", views.report_pdf, name="report-pdf"),
    path("reports/<int:pk>/issue/", views.issue_report, name="issue-report"),
    path("reports/<int:pk>/amend/", views.amend_report, name="amend-report"),
    path("reports/<int:pk>/retry/", views.retry_report, name="retry-report"),
    path("reports/<int:pk>/refresh/", views.refresh_report, name="refresh-report"),
    path("reports/<int:pk>/delete/", views.delete_report, name="delete-report"),
    path("verify/<slug:token>/", views.verify_report, name="verify-report"),
    path("tests/<int:pk>/certificate/", views.test_certificate, name="test-certificate"),
    path("calculations/<int:pk>/certificate/", views.calculation_certificate, name="calculation-certificate"),
    path("certificates/<int:pk>/", views.certificate_progress, name="certificate"),
    path("certificates/<int:pk>/pdf/", views.certificate_pdf, name="certificate-pdf"),
]
