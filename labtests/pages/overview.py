"""A project's Results and Plots tabs."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest
from core.downloads import list_as_csv, wants_csv
from core.forms import errors_into
from core.lists import page_of
from core.tables.writing import CSV, download, write_csv
from labtests.declaration import Quantity
from labtests.declaration.method import TEST_FAMILIES
from labtests.queries.overview import summary
from labtests.queries.overview.colouring import COLOURINGS
from labtests.queries.overview.columns import statistics_lines, summary_columns
from labtests.queries.overview.plots import plots_of
from labtests.queries.overview.profiles import VERTICALS
from labtests.queries.overview.site import Site, ground_of, site_seen_by
from labtests.queries.overview.statistics import statistics_of
from projects.views import visible_project


class Filters(forms.Form):
    borehole = forms.TypedMultipleChoiceField(coerce=int, required=False, widget=forms.CheckboxSelectMultiple)
    stratum = forms.MultipleChoiceField(required=False, widget=forms.CheckboxSelectMultiple)
    released = forms.BooleanField(required=False)
    q = forms.CharField(required=False)
    family = forms.ChoiceField(required=False, choices=[("", "All"), *zip(TEST_FAMILIES, TEST_FAMILIES, strict=True)])
    against = forms.ChoiceField(required=False, choices=list(VERTICALS.items()))
    colour = forms.ChoiceField(required=False, choices=list(COLOURINGS.items()))

    def __init__(self, request: SignedInRequest, ground: Site) -> None:
        super().__init__(request.GET)
        choices: dict[str, list[tuple[Any, str]]] = {
            "borehole": [(borehole.pk, borehole.name) for borehole in ground.boreholes],
            "stratum": [(name, name) for name in ground.stratum_names],
        }
        for name, known in choices.items():
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = known
            field.error_messages["invalid_choice"] = f"This project has no {name} “%(value)s”."


def _filtered(request: SignedInRequest, pk: int) -> tuple[Site | None, dict[str, Any], dict[str, Any]]:
    """The site as the filters leave it (None if they are refused), what they chose, and the page's context."""
    ground = ground_of(visible_project(request, pk))
    filters, site = Filters(request, ground), None
    if filters.is_valid():
        with errors_into(filters):
            narrowing = {name: filters.cleaned_data[name] for name in ("borehole", "stratum", "released")}
            site = site_seen_by(request.user, ground, **narrowing)
    findings = site.findings if site else []
    context = {
        "project": ground.project,
        "filters": filters,
        "provisional": sum(finding.test.is_provisional for finding in findings),
        "under_review": sum(finding.test.is_under_review for finding in findings),
        "mixes_gradings": len({one.test.standard == "bs" for one in findings if one.paths_of(Quantity.FINES)}) > 1,
    }
    return site, filters.cleaned_data, context


def results_page(request: SignedInRequest, pk: int) -> HttpResponse:
    site, chosen, context = _filtered(request, pk)
    context["shows_statistics"] = request.GET.get("show") == "statistics"
    if site:
        columns = summary.columns_of(site, chosen["family"])
        if context["shows_statistics"]:
            by_stratum = statistics_of(site, columns, with_spt=not chosen["family"])
            if wants_csv(request):
                lines = statistics_lines(by_stratum, columns, site.project.units)
                return download(write_csv(lines), "statistics.csv", CSV)
            context |= {"statistics": by_stratum.items(), "downloadable": bool(by_stratum)}
        else:
            rows = summary.rows_of(site, chosen["q"])
            if chosen["family"]:
                rows = [row for row in rows if any(map(row.cell, columns))]
            rows = summary.sort(rows, columns, request.GET.get("ordering", ""))
            if wants_csv(request):
                return list_as_csv(request, "results", rows, summary_columns(columns, site.project.units))
            page = page_of(request, rows, size=200)
            cells = [(row, [row.cell(column) for column in columns]) for row in page.rows]
            context |= {"columns": columns, "page": page, "rows": cells, "count": len(rows), "downloadable": True}
    return render(request, "labtests/overview/results.html", context)


def plots_page(request: SignedInRequest, pk: int) -> HttpResponse:
    site, chosen, context = _filtered(request, pk)
    if site:
        context["plots"] = plots_of(site, against=chosen["against"] or "depth", colour=chosen["colour"] or "stratum")
    return render(request, "labtests/overview/plots.html", context)
