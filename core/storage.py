"""Stored files: on the disk before any record names them, and deleted only once none does."""

import errno
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import Error, models, transaction

from core import places

# The layers above add each folder whose files are named after the start of their SHA-256.
named_by_hash: set[str] = set()


def flush_to_disk(path: Path) -> None:
    """The file's content, and its name in its folder."""
    with path.open("rb+") as file:
        _flush(file.fileno())
    if os.name == "posix":
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            _flush(folder)
        finally:
            os.close(folder)


def _flush(descriptor: int) -> None:
    if sys.platform == "darwin":  # where fsync leaves the data in the drive's own cache
        import fcntl

        try:
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
        except OSError as error:
            # Some file systems, such as network shares, have only fsync.
            if error.errno not in (errno.ENOTSUP, errno.EOPNOTSUPP, errno.ENOTTY, errno.EINVAL):
                raise
    os.fsync(descriptor)


class DurableStorage(FileSystemStorage):
    def save(self, *args: Any, **kwargs: Any) -> str:
        places.require_intact()  # Django would make the lost folders anew
        name = super().save(*args, **kwargs)
        flush_to_disk(Path(self.path(name)))
        return name


def file_fields(model: type[models.Model]) -> list[models.FileField]:
    return [field for field in model._meta.local_concrete_fields if isinstance(field, models.FileField)]


def delete_on_commit(names: Iterable[str | None]) -> None:
    """For the files of records that this transaction deletes."""
    if doomed := [name for name in names if name]:
        transaction.on_commit(lambda: _delete_unless_named(doomed), robust=True)


@contextmanager
def deleted_on_failure() -> Iterator[list[str]]:
    """Gives a list for the names of new files. If the work fails, those that no record names are deleted."""
    names: list[str] = []
    try:
        yield names
    except Error:
        # A COMMIT whose answer was lost may have taken effect, or be about to. A spare file harms nothing.
        raise
    except Exception:
        delete_on_commit(names)  # at once, unless a transaction is still open
        raise


def _delete_unless_named(names: list[str]) -> None:
    spare = set(names)
    for model in apps.get_models():
        for field in file_fields(model):
            spare -= set(model._base_manager.filter(**{f"{field.name}__in": names}).values_list(field.name, flat=True))
    for name in spare:
        default_storage.delete(name)
