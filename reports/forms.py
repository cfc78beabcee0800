from typing import Any

from django import forms

from core.forms import RecordForm
from core.lists import whole_number
from reports.entries import MOST_TESTS
from reports.models import Report


class ReportForm(RecordForm):
    """The page sends its ticked tests as one field, since a request may have no more than a thousand."""

    tests = forms.CharField(widget=forms.HiddenInput, required=False)

    class Meta:
        model = Report
        fields = ["title", "remarks"]
        help_texts = {"title": "Such as “Phase 1: index tests”."}

    def clean_tests(self) -> list[int]:
        words = self.cleaned_data["tests"].split(maxsplit=MOST_TESTS)
        if len(words) > MOST_TESTS:
            raise forms.ValidationError(f"A report holds at most {MOST_TESTS:,} tests. Choose fewer.")
        return [whole_number(word) or 0 for word in words]

    @property
    def ticked(self) -> set[Any]:
        return {whole_number(word) for word in (self["tests"].value() or "").split(maxsplit=MOST_TESTS)}


class AmendmentForm(ReportForm):
    class Meta(ReportForm.Meta):
        fields = ["reason", "title", "remarks"]

    def adapt_fields(self) -> None:
        self.fields["reason"].required = True
