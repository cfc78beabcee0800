from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest
from exchange.pages.ags import ags_panel
from projects.views import visible_project


def exchange(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    return render(request, "exchange/tab.html", {"project": project, **ags_panel(request, project)})
