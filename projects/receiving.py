"""Registering a delivery of samples at once."""

import re
from collections.abc import Mapping
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction

from accounts.access import require
from accounts.models import Role, User
from core.errors import Invalid
from projects.models import Borehole, Project, Sample
from projects.services import create_borehole, create_sample

MOST_SAMPLES_AT_ONCE = 500


@transaction.atomic
def register_samples(
    *,
    by: User | None,
    project: Project,
    rows: Mapping[int, Mapping[str, Any]],
    add_boreholes: bool = False,
    refuse_alike: bool = False,
) -> list[Sample]:
    """Register all or none. A row holds a sample's fields and its `borehole_name`; its key places its errors."""
    require(by, Role.TECHNICIAN)
    if not 0 < len(rows) <= MOST_SAMPLES_AT_ONCE:
        raise Invalid([{"field": "samples", "message": f"Enter between 1 and {MOST_SAMPLES_AT_ONCE} samples."}])
    boreholes = {borehole.name: borehole for borehole in project.boreholes.all()}
    samples, errors = [], []
    first_rows: dict[tuple[Any, ...], int] = {}
    for index, row in rows.items():
        details = dict(row)
        name = details.pop("borehole_name")
        identity = (name, row.get("top_m"), *(row.get(part, "") for part in ("reference", "type", "identifier")))
        try:
            if (first := first_rows.setdefault(identity, index)) != index:
                raise ValidationError(f"This repeats row {first + 1}. Give each its own reference or ID.")
            if name not in boreholes:
                if add_boreholes and refuse_alike and (alike := _alike(name, boreholes)):
                    advice = f"Did you mean “{alike}”? If “{name}” is another borehole, add it to the project first."
                    raise ValidationError({"borehole_name": advice})
                boreholes[name] = _new_borehole(project, name, boreholes, by, allowed=add_boreholes)
            samples.append(create_sample(by=by, borehole=boreholes[name], **{"top_m": None, **details}))
        except ValidationError as error:
            for field, faults in error.update_error_dict({}).items():
                path = f"samples.{index}" if field == NON_FIELD_ERRORS else f"samples.{index}.{field}"
                errors.append({"field": path, "message": " ".join(ValidationError(faults).messages)})
    if errors:
        raise Invalid(errors)
    return samples


def _new_borehole(
    project: Project, name: str, known: Mapping[str, Borehole], by: User | None, *, allowed: bool
) -> Borehole:
    if not allowed:
        alike = _alike(name, known)
        advice = f"Did you mean “{alike}”?" if alike else "Correct the name, or choose to add new boreholes."
        raise ValidationError({"borehole_name": f"This project has no borehole “{name}”. {advice}"})
    try:
        return create_borehole(by=by, project=project, name=name)
    except ValidationError as error:
        raise ValidationError({"borehole_name": error.messages}) from error


def _alike(name: str, known: Mapping[str, Borehole]) -> str | None:
    return next((other for other in known if _loosely(other) == _loosely(name)), None)


def _loosely(name: str) -> str:
    """The same for BH1, bh 1 and BH-01."""
    return re.sub(r"[\W_]|(?<!\d)0+(?=\d)", "", name.casefold())
