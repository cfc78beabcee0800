from typing import Any

from django import forms

from projects.forms import UnitsField
from projects.lengths import length_field
from projects.models import Project


class BoreholeChoiceForm(forms.Form):
    def __init__(self, *args: Any, project: Project, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        logged = project.boreholes.exclude(strata=None)
        self.fields["borehole"] = forms.ModelChoiceField(logged, empty_label="", label="Borehole")
        units = project.units_of_page(self.data.get("units"))
        self.fields["down_to_m"] = length_field(
            "Down to", units, required=False, help_text="Leave blank for its whole depth."
        )
        self.fields["units"] = UnitsField(initial=units, required=False)

    def clean(self) -> None:
        self.cleaned_data.pop("units", None)


class SaveScratchForm(forms.Form):
    project = forms.ModelChoiceField(
        Project.objects.all(), to_field_name="code", error_messages={"invalid_choice": "No project has that code."}
    )
    title = forms.CharField(max_length=200, required=False)
