from django import template

from accounts.models import User
from reports.models import Report

register = template.Library()
_MOST_SHOWN = 99


@register.simple_tag
def reports_to_amend(user: User) -> list[Report]:
    return (
        list(Report.objects.to_amend().select_related("project").order_by("pk")[:_MOST_SHOWN])
        if user.is_checker
        else []
    )
