import re

from django import template
from django.utils.safestring import SafeString, mark_safe

from labtests import symbols
from labtests.models import Calibration, Sheet
from labtests.models.equipment_properties import in_words
from labtests.pages.markup import marked
from labtests.queries import display

register = template.Library()


register.filter("marked", marked)
register.filter("plain", symbols.plain)


@register.filter
def headlines(sheet: Sheet) -> list[display.ResultLine]:
    """The headline results that have a value."""
    return [line for line in display.result_lines(sheet, headlines_only=True) if line.value is not None]


@register.filter
def markdown(text: str) -> SafeString:
    """As `marked`, for the manual."""
    escaped = [(re.sub(r"[|*<\\]", r"\\\g<0>", run), tag) for run, tag in symbols.runs(text or "")]
    return mark_safe("".join(f"<{tag}>{run}</{tag}>" if tag else run for run, tag in escaped))


@register.filter
def calibrated_values(calibration: Calibration) -> str:
    return in_words(calibration.equipment.kind, calibration.values)
