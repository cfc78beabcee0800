"""The one way in which a record is written, so that every change is checked and kept with who made it and why."""

from collections.abc import Collection
from typing import Any, TypeVar

from django.contrib.auth.base_user import AbstractBaseUser
from django.db import IntegrityError, connection, models, transaction

from core.errors import WrongState

M = TypeVar("M", bound=models.Model)


def sign(record: models.Model, by: AbstractBaseUser | None, reason: str = "") -> None:
    """Say who is behind the record's next history entry. None stands for a command run on the server."""
    vars(record).update(_history_user=by, _change_reason=reason)


def save(record: M, *, by: AbstractBaseUser | None, reason: str = "", trusted: Collection[str] = ()) -> M:
    """`trusted` fields, which nobody types, are left to the database to check, and so then are the constraints."""
    record.full_clean(exclude=trusted, validate_constraints=not trusted)
    sign(record, by, reason)
    try:
        with transaction.atomic():
            record.save()
    except IntegrityError:
        record.full_clean()  # someone else took the same name just now: say so in the usual words
        raise
    return record


def locked(record: M, *related: str) -> M:
    """The record as it is now, held until the transaction ends. `related` records are read with it, but not held."""
    # Not type(record), since a request's user is a lazy stand-in.
    held = record.__class__._default_manager.select_for_update(no_key=True, of=("self",))
    return (held.select_related(*related) if related else held).get(pk=record.pk)


def locked_value(record: models.Model, name: str) -> Any:
    """Hold the record as `locked` does, but read only this field of it."""
    held = record.__class__._default_manager.select_for_update(no_key=True)
    return held.values_list(name, flat=True).get(pk=record.pk)


def hold(rows: models.QuerySet[Any]) -> None:
    """Lock them until the transaction ends, by ascending id. Hold samples before their tests."""
    if connection.features.has_select_for_update:  # on SQLite a transaction holds everything
        list(rows.order_by("pk").select_for_update(no_key=True, of=("self",)).values_list("pk"))


@transaction.atomic
def change(record: M, changes: dict[str, Any], *, by: AbstractBaseUser | None, reason: str = "") -> M:
    """Change only the given fields, so that two people editing different ones do not undo each other."""
    current = locked(record)
    return save(current, by=by, reason=reason) if assign(current, changes) else current


def assign(record: models.Model, changes: dict[str, Any]) -> set[str]:
    """Set the fields, and name those that differ from before."""
    differing = {name for name, value in changes.items() if getattr(record, name) != value}
    for name in differing:
        setattr(record, name, changes[name])
    return differing


def delete(record: models.Model, *, by: AbstractBaseUser | None) -> None:
    sign(record, by)
    try:
        record.delete()
    except models.ProtectedError as error:
        kinds = sorted({str(held._meta.verbose_name_plural) for held in error.protected_objects})
        raise WrongState(f"{record} cannot be deleted, because it has {' and '.join(kinds)}.") from error
