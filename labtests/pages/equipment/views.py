"""The register's pages."""

from datetime import date, timedelta

from django.contrib import messages
from django.db.models import Count, F
from django.db.models.functions import Length
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, role_required, staff_only
from accounts.models import Role
from core.errors import Invalid
from core.forms import errors_as_messages, errors_into
from core.lists import list_page, search
from labtests.models import Calibration, Equipment, LabTest
from labtests.models.equipment import Kind
from labtests.pages.equipment.forms import CalibrationForm, ItemForm, Tray, TrayForm
from labtests.pages.worksheet.units import show_in
from labtests.queries.columns import STAFF_TEST_COLUMNS
from labtests.queries.equipment import cell_texts, equipment_columns
from labtests.services import equipment
from labtests.services.review import results_using

NOTICE_DAYS = 30


@staff_only
def equipment_list(request: SignedInRequest) -> HttpResponse:
    """One kind, or without one, whatever is due."""
    today, kind, words = timezone.localdate(), request.GET.get("kind", ""), request.GET.get("q", "")
    soon = today + timedelta(days=NOTICE_DAYS)
    kind = kind if kind in Kind.values else ""
    if kind:
        items = Equipment.objects.filter(kind=kind).order_by(
            F("retired_on").desc(nulls_first=True), Length("key"), "key"
        )
    elif words:
        items = Equipment.objects.order_by("kind", Length("key"), "key")
    else:
        items = Equipment.objects.due_by(soon)
    counts = dict(Equipment.objects.values_list("kind").annotate(Count("id")))
    context = {
        "kinds": [(one, counts.get(one, 0)) for one in Kind],
        "kind": Kind(kind) if kind else None,
        "is_empty": not counts,
        "due_count": Equipment.objects.due_by(soon).count(),
        "notice_days": NOTICE_DAYS,
        "today": today,
        "soon": soon,
    }
    found = search(items, words, "number", "description").prefetch_related("calibrations")
    return list_page(request, "labtests/equipment/list.html", found, equipment_columns(kind), size=200, **context)


@staff_only
def register_items(request: SignedInRequest, kind: str) -> HttpResponse:
    if kind not in Kind.values:
        raise Http404
    form = TrayForm(request.POST or None, initial={"calibrated_on": timezone.localdate()})
    tray = Tray(kind, request.POST)
    if form.is_valid():
        with errors_into(form):
            try:
                items = equipment.register_several(by=request.user, kind=kind, items=tray.items, **form.cleaned_data)
            except Invalid as refusal:
                tray.add_errors(refusal)
                form.add_error(None, "Nothing was saved. Mend the cells that are marked.")
            else:
                messages.success(request, f"Saved {items[0]}." if len(items) == 1 else f"Saved {len(items)} items.")
                return redirect(f"{reverse('equipment')}?kind={kind}")
    context = {"form": form, "tray": tray, "kind": Kind(kind), "most": equipment.MOST_AT_ONCE}
    return render(request, "labtests/equipment/register.html", context)


@staff_only
def item_page(request: SignedInRequest, pk: int) -> HttpResponse:
    item, today = get_object_or_404(Equipment.objects.prefetch_related("calibrations"), pk=pk), timezone.localdate()
    form = CalibrationForm(request.POST or None, kind=item.kind, initial={"calibrated_on": today})
    if form.is_bound:  # a new calibration seldom reaches back to a test, so the page asks only if it does
        form.ask_why(results_using(item).count(), "A calibration that is dated back can put them under review.")
    if form.is_valid():
        with errors_into(form):
            equipment.calibrate(item, by=request.user, **form.calibration, **form.reason)
            messages.success(request, "Saved the calibration.")
            return redirect(item)
    context = {"item": item, "form": form, "today": today, "soon": today + timedelta(days=NOTICE_DAYS)}
    tests = LabTest.objects.filter(items_used=item).for_lists().order_by("-id")
    return list_page(request, "labtests/equipment/item.html", tests, STAFF_TEST_COLUMNS, size=25, **context)


@role_required(Role.MANAGER)
def edit_item(request: SignedInRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Equipment, pk=pk)
    form = ItemForm(request.POST or None, instance=item)
    form.ask_why(
        results_using(item).count(), "Those from on or after the day that it went out of service are put under review."
    )
    if form.is_valid():
        with errors_into(form):
            return redirect(equipment.update_item(item, by=request.user, **form.changes | form.reason))
    context = {"item": item, "form": form, "title": f"Edit {item}", "may_delete": True}
    return render(request, "labtests/equipment/form.html", context)


@role_required(Role.MANAGER)
@require_POST
def delete_item(request: SignedInRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Equipment, pk=pk)
    with errors_as_messages(request):
        equipment.delete_item(item, by=request.user)
        messages.success(request, f"Deleted {item}.")
        return redirect(f"{reverse('equipment')}?kind={item.kind}")
    return redirect(item)


@role_required(Role.MANAGER)
def correct_calibration(request: SignedInRequest, pk: int) -> HttpResponse:
    calibration = get_object_or_404(Calibration, pk=pk)
    item = calibration.equipment
    form = CalibrationForm(request.POST or None, kind=item.kind, instance=calibration)
    used = results_using(item).values_list("equipment", flat=True)
    count = sum(one["calibration"] == calibration.pk for items in used.iterator() for one in items)
    form.ask_why(count, "Changing its values, or the days that it covers, puts results under review.")
    if form.is_valid():
        with errors_into(form):
            equipment.correct_calibration(calibration, by=request.user, **form.calibration, **form.reason)
            return redirect(item)
    return render(
        request, "labtests/equipment/form.html", {"item": item, "form": form, "title": "Correct a calibration"}
    )


@never_cache
@staff_only
def register_for_test(request: SignedInRequest, pk: int) -> HttpResponse:
    """What a worksheet fills in beside each number, by the calibrations in force `on` a day."""
    test = get_object_or_404(LabTest, pk=pk)
    try:
        day = date.fromisoformat(request.GET.get("on", ""))
    except ValueError:
        day = timezone.localdate()
    show_in(test, request.GET.get("units"))
    return JsonResponse(cell_texts(test, day))
