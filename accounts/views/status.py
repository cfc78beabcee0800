from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest, role_required
from accounts.models import Role
from core.health import status


@role_required(Role.MANAGER)
def status_page(request: SignedInRequest) -> HttpResponse:
    return render(request, "accounts/status.html", {"status": status.current()})
