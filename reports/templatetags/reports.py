from django import template

from accounts.models import User
from reports import entries
from reports.models import Report

register = template.Library()
_MOST_SHOWN = 99


@register.simple_tag
def reports_to_amend(user: User) -> list[Report]:
    if not user.is_checker:
        return []
    outdated = Report.objects.to_amend().select_related("project").order_by("pk")[:_MOST_SHOWN]
    return list(dict.fromkeys([*outdated, *entries.with_results_to_add()]))[:_MOST_SHOWN]
