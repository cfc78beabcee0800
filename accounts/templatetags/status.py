from typing import Any

from django import template

from accounts.models import User
from core.health import status

register = template.Library()


@register.inclusion_tag("accounts/parts/status_notice.html")
def status_notice(user: User) -> dict[str, Any]:
    """Tells a manager what is wrong with the installation, if anything is."""
    return {"status": status.current() if user.is_manager else None}
