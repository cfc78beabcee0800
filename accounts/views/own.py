"""A user's own password and tokens."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts import services
from accounts.access import SignedInRequest
from accounts.forms import ChangePasswordForm, TokenForm
from core.forms import errors_into
from core.lists import page_of


def change_password(request: SignedInRequest) -> HttpResponse:
    form = ChangePasswordForm(request.POST or None)
    if form.is_valid():
        with errors_into(form):
            given = {name: form.cleaned_data[name] for name in ("current_password", "password")}
            update_session_auth_hash(request, services.change_password(request.user, request=request, **given))
            messages.success(request, "Your password is changed, and you are signed out everywhere else.")
            return redirect("home")
    return render(request, "accounts/change_password.html", {"form": form})


@never_cache
def tokens(request: SignedInRequest) -> HttpResponse:
    form, secret = TokenForm(request.POST or None), ""
    if form.is_valid():
        with errors_into(form):
            # Shown without a redirect, which could carry the secret only by storing it readable.
            secret = services.create_token(user=request.user, **form.cleaned_data)[1]
            form = TokenForm()
    page = page_of(request, request.user.tokens.order_by(F("revoked_at").desc(nulls_first=True), "-id"))
    return render(request, "accounts/tokens.html", {"form": form, "secret": secret, "page": page})


@require_POST
def revoke_token(request: SignedInRequest, pk: int) -> HttpResponse:
    token = services.revoke_token(get_object_or_404(request.user.tokens, pk=pk), by=request.user)
    messages.success(request, f"Revoked “{token}”.")
    return redirect("tokens")
