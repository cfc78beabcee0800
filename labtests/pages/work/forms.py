from typing import Any

from django import forms

from core.forms import DateInput
from labtests.queries.work_lists import active_staff


class PlanForm(forms.Form):
    """Who is to do some tests, and by when."""

    assignee = forms.ModelChoiceField(active_staff(), required=False, label="Assign to", empty_label="Nobody yet")
    due_on = forms.DateField(required=False, label="Due", widget=DateInput(format="%Y-%m-%d"))


class StepForm(forms.Form):
    """What a step is taken with: the version that was on the screen, and a comment or reason."""

    version = forms.IntegerField(error_messages={"required": "Reload the page and try again."})
    words = forms.CharField(required=False, max_length=2000)


def complaints(form: Any) -> str:
    return " ".join(message for messages in form.errors.values() for message in messages)
