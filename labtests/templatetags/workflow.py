from typing import Any

from django import template
from django.template.context import RequestContext

from accounts.models import Laboratory
from labtests.models import LabTest, State
from labtests.pages.work.forms import PlanForm
from labtests.pages.work.steps import STEPS, UNSENT
from labtests.queries.approvals import note_in_words
from labtests.queries.progress import progress_of
from labtests.services import workflow
from projects.models import Project

register = template.Library()
register.filter(note_in_words)


@register.inclusion_tag("labtests/work/actions.html", takes_context=True)
def test_actions(context: RequestContext, test: LabTest) -> dict[str, Any]:
    user = context["user"]
    steps = {name: STEPS[name] for name in workflow.steps_open_to(user, test)}
    is_own = "approve" in steps and test.contributors.filter(pk=user.pk).exists()
    is_barred = is_own and not Laboratory.current().allow_self_approval
    if is_barred:
        del steps["approve"]
    unsent = context.request.session.pop(UNSENT, {})
    return {
        "test": test,
        "user": user,
        "steps": steps,
        "is_own": is_own,
        "is_barred": is_barred,
        "in_queue": context.get("in_queue"),
        "in_queue_with": context.request.GET.urlencode(),
        "unsent": unsent if unsent.get("test") == test.pk else {},
        "plan": PlanForm(initial={"assignee": test.assignee_id, "due_on": test.due_on}) if test.is_open else None,
    }


@register.inclusion_tag("labtests/work/notices.html", takes_context=True)
def test_notices(context: RequestContext, test: LabTest) -> dict[str, Any]:
    retest = test.retests.exclude(state=State.CANCELLED).first()
    return {"test": test, "user": context["user"], "retest": retest}


@register.inclusion_tag("labtests/work/progress.html")
def project_progress(project: Project) -> dict[str, Any]:
    return {"project": project, "progress": progress_of(project)}
