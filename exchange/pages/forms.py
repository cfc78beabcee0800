from typing import Any

from django import forms

from exchange.ags.exporting import Selection
from exchange.ags.layouts import METHODS
from labtests.methods import all_methods
from projects.models import Project


class ExportForm(forms.Form):
    borehole = forms.TypedMultipleChoiceField(
        label="Boreholes", coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )
    method = forms.MultipleChoiceField(
        label="Tests",
        required=False,
        choices=[(key, all_methods()[key].title) for key in METHODS],
        widget=forms.CheckboxSelectMultiple,
    )
    issue = forms.CharField(label="Issue number", initial="1", max_length=20, required=False)
    preliminary = forms.BooleanField(label="Preliminary: include results that are not yet approved", required=False)

    def __init__(self, *args: Any, project: Project) -> None:
        super().__init__(*args)
        boreholes = self.fields["borehole"]
        assert isinstance(boreholes, forms.ChoiceField)
        boreholes.choices = list(project.boreholes.values_list("pk", "name"))

    @property
    def selection(self) -> Selection:
        chosen = self.cleaned_data
        return Selection(set(chosen["borehole"]), chosen["method"], (), chosen["preliminary"], chosen["issue"])
