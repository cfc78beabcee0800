"""Forms gather input; the services that they call hold the rules."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest

from core.errors import Invalid, Stale, WrongState
from core.numbers import parse_number


class Renderer(TemplatesSetting):
    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"


class NumberField(forms.Field):
    """Takes a decimal comma, and brings up a tablet's numeric keypad."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "number", "autocomplete": "off"})

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        number = parse_number(str(value))
        if number is None:
            raise ValidationError("“%(typed)s” is not a number.", params={"typed": value})
        return number

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.15g}" if isinstance(value, float) else value


class DateInput(forms.DateInput):
    input_type = "date"


class RecordForm(forms.ModelForm[Any]):
    """A model's fields as a form that neither checks nor saves the model."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.adapt_fields()
        for field in self.fields.values():
            # The page remembers what it showed, so that saving it does not undo a colleague's change to another field.
            field.show_hidden_initial = self.instance.pk is not None
            if isinstance(field, forms.DateField):
                field.widget = DateInput()
            elif isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 2

    def adapt_fields(self) -> None:
        """A subclass's chance to replace fields."""

    def ask_why(self, results: int, help_text: str) -> None:
        """Where results rest on the record, say how many, and take a reason for the change."""
        if results:
            counted = f"{results:,} result{' rests' if results == 1 else 's rest'} on this."
            self.fields["reason"] = forms.CharField(
                label="Reason for the change", required=False, max_length=2000, help_text=f"{counted} {help_text}"
            )

    def _post_clean(self) -> None:
        pass

    @property
    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data}

    @property
    def reason(self) -> dict[str, Any]:
        return {"reason": self.cleaned_data.get("reason", "")}


@contextmanager
def errors_into(form: forms.BaseForm) -> Iterator[None]:
    """Around a service call and the redirect after it: a refusal lands on the form, which keeps what was typed."""
    try:
        yield
    except ValidationError as error:
        by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, complaints in by_field.items():
            form.add_error(name if name in form.fields else None, ValidationError(complaints))
    except (Invalid, WrongState, Stale) as error:
        form.add_error(None, str(error))


@contextmanager
def errors_as_messages(request: HttpRequest) -> Iterator[None]:
    """The same for a button that has no form: the refusal shows at the top of the next page."""
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    except (Invalid, WrongState, Stale, PermissionDenied) as error:
        messages.error(request, str(error))
