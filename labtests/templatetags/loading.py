from django import template
from django.urls import reverse

from labtests.declaration.method import AnyMethod
from labtests.methods import all_methods
from labtests.models import Calculation, LabTest
from labtests.queries.loading.undoing import KeptFile, kept_files

register = template.Library()


@register.simple_tag
def sheet_url(sheet: LabTest | Calculation, route: str) -> str:
    """The address of a route that tests and calculations both have."""
    return reverse(f"{'test' if isinstance(sheet, LabTest) else 'calculation'}-{route}", args=[sheet.pk])


@register.filter
def source_files(sheet: LabTest | Calculation) -> list[KeptFile]:
    return kept_files(sheet)


@register.simple_tag
def every_method() -> list[AnyMethod]:
    return list(all_methods().values())
