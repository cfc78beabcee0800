"""What a sheet records besides its readings."""

from typing import Any

from django import forms
from django.db.models import Q

from labtests.models import Calculation, Equipment, LabTest, Sheet
from projects.forms import FormInProject


class DetailsForm(FormInProject):
    """The page sends every detail with each save, and the sheet's version guards them, so it needs no hidden copies."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, prefix="details", **kwargs)
        self.fields.pop("units", None)  # a save names them once, for its cells and its details
        for field in self.fields.values():
            field.show_hidden_initial = False

    def texts_of(self, sheet: Sheet) -> dict[str, str]:
        """What each of the page's inputs would show for the sheet."""
        values = {name: field.prepare_value(sheet.serializable_value(name)) for name, field in self.fields.items()}
        return {self.add_prefix(name): "" if value is None else str(value) for name, value in values.items()}

    @property
    def sound_changes(self) -> dict[str, object]:
        """A mistyped detail must not stop the readings from being saved."""
        return {name: self.cleaned_data[name] for name in self.changed_data if name not in self.errors}


class TestDetailsForm(DetailsForm):
    # Declared, since Django would otherwise build two subqueries for every save, only to have them replaced.
    balance: "forms.ModelChoiceField[Equipment]" = forms.ModelChoiceField(None, required=False, empty_label="")
    oven: "forms.ModelChoiceField[Equipment]" = forms.ModelChoiceField(None, required=False, empty_label="")

    def __init__(self, *args: Any, lists_equipment: bool = True, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("balance", "oven"):
            field, chosen = self.fields[name], Q(pk=getattr(self.instance, f"{name}_id"))
            assert isinstance(field, forms.ModelChoiceField)
            on_offer = chosen | Q(retired_on=None) if lists_equipment else chosen
            field.queryset = Equipment.objects.filter(on_offer, kind=name).order_by("key")

    class Meta:
        model = LabTest
        fields = [
            "standard",
            "tested_on",
            "specimen",
            "specimen_depth_m",
            "balance",
            "oven",
            "remarks",
            "adjustment_reason",
        ]


class CalculationDetailsForm(DetailsForm):
    class Meta:
        model = Calculation
        fields = ["title", "remarks", "adjustment_reason"]
