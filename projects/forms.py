from typing import Any

from django import forms

from core.forms import RecordForm
from projects.lengths import length_field
from projects.models import Borehole, Project, Sample, Stratum


class ProjectForm(RecordForm):
    class Meta:
        model = Project
        fields = ["code", "name", "location", "client", "client_contact", "standard", "units"]


class UnitsField(forms.Field):
    """Goes out with a form and comes back with it, to say which units its lengths were typed in."""

    widget = forms.HiddenInput

    def bound_data(self, data: Any, initial: Any) -> Any:
        return initial

    def has_changed(self, initial: Any, data: Any) -> bool:
        return False


class FormInProject(RecordForm):
    """Takes every length in the unit that its page showed: the project's, unless that has been changed since."""

    def __init__(self, *args: Any, project: Project, units: str | None = None, **kwargs: Any) -> None:
        self.project, self._given_units = project, units
        super().__init__(*args, **kwargs)
        self.fields["units"] = UnitsField(initial=self.units, required=False)

    @property
    def units(self) -> str:
        return self.project.units_of_page(self._given_units or self.data.get(self.add_prefix("units")))

    def clean(self) -> None:
        self.cleaned_data.pop("units", None)

    def adapt_fields(self) -> None:
        project = self.project
        for name, field in self.fields.items():
            if name.endswith("_m"):
                self.fields[name] = length_field(
                    field.label, self.units, required=field.required, help_text=field.help_text
                )
        if isinstance(boreholes := self.fields.get("borehole"), forms.ModelChoiceField):
            boreholes.queryset = project.boreholes.all()


class BoreholeForm(FormInProject):
    class Meta:
        model = Borehole
        fields = ["name", "type", "easting_m", "northing_m", "ground_level_m", "depth_m", "water_level_m"]


class StratumForm(FormInProject):
    class Meta:
        model = Stratum
        fields = ["top_m", "base_m", "name", "legend", "description"]


class SampleForm(FormInProject):
    class Meta:
        model = Sample
        fields = [
            "borehole", "top_m", "base_m", "type", "reference", "identifier", "description", "sampled_on", "received_on",
            "condition",
        ]  # fmt: skip
