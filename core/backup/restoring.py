"""Loading a backup into the tables that it was made from, and migrating those to today's."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.utils import timezone

from core import in_use, schema
from core.backup import archive, checking, rows
from core.backup.archive import HOUSEKEEPING, BackupError, Manifest
from core.backup.checking import Fault, NamedFile
from core.backup.saving import LEFT_OUT, Backup, safety_copy
from core.storage import flush_to_disk


class Restored(NamedTuple):
    manifest: Manifest
    # The safety copy of what was here before.
    replaced: Backup | None
    # What the backup lacks, and this installation could not make good.
    faults: list[Fault]
    remarks: list[str]


def check(path: Path) -> Backup:
    """Refuse a backup that is damaged, or that this release cannot load, and hold its files against its records."""
    with archive.verified(path) as (source, manifest):
        _require_loadable(path, manifest)
        return Backup(path, manifest, checking.faults(checking.named_in_backup(source, manifest), manifest.files.get))


def restore(path: Path, *, replace: bool, around_loading: AbstractContextManager[list[str]]) -> Restored:
    """All or nothing. With `around_loading`, the layers above carry over what must outlast a restore, and remark on it."""
    with archive.verified(path) as (source, manifest), _left_alone():
        _require_loadable(path, manifest)
        named = checking.named_in_backup(source, manifest)
        faults = checking.faults(named, manifest.files.get)
        try:
            replaced = _make_way(replace)
            with tempfile.TemporaryDirectory(dir=settings.DATA_DIR, prefix="restoring-") as folder:
                for name in manifest.files:
                    source.extract(archive.file_member(name), folder)
                with schema.all_or_nothing():
                    if not replaced:
                        _make_way(replace=False)  # someone may have begun to use it meanwhile
                    with around_loading as remarks, _no_id_given_twice(manifest):
                        _load_tables(source, manifest)
                        if schema.applied() != schema.known():
                            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
                    sound = {file.name for file in named} - {fault.file.name for fault in faults}
                    _move_in(Path(folder), manifest, sound)
        except (DatabaseError, OSError) as error:
            raise BackupError(f"The backup could not be loaded: {error}") from error
        if replaced:
            _delete_files_of(replaced, manifest, named)
        faults = checking.faults([fault.file for fault in faults], checking.stored_digest)
    return Restored(manifest, replaced, faults, remarks)


@contextmanager
def _left_alone() -> Iterator[None]:
    try:
        with schema.sole_right_to_change(), in_use.by_nobody_else():
            yield
    except in_use.InUse:
        raise BackupError("A Soillab server or worker is using this data. Stop every one of them first.") from None
    except (DatabaseError, sqlite3.Error) as error:
        raise BackupError(f"The database cannot be locked for a restore: {error}") from error


def _holds_records() -> bool:
    models = schema.models_after(schema.applied()).values()
    return any(model._base_manager.exists() for model in models if model._meta.app_label not in HOUSEKEEPING)


def _require_loadable(path: Path, manifest: Manifest) -> None:
    if set(manifest.migrations) - schema.known():
        raise BackupError(f"{path} {archive.NEWER}")
    models = schema.models_after(manifest.migrations)
    expected = {name: set(rows.fields_of(model)) for name, model in models.items() if name not in LEFT_OUT}
    found = {name: set(table.columns) for name, table in manifest.tables.items()}
    if differing := sorted(name for name in expected | found if expected.get(name) != found.get(name)):
        raise BackupError(f"{path} was made by an unreleased or altered Soillab: its table {differing[0]} differs.")


def _make_way(replace: bool) -> Backup | None:
    if schema.applied() - schema.known():
        raise BackupError(
            "The database here belongs to a newer release of Soillab, so no safety copy of it can be made. "
            "Restore into an empty data folder or database instead."
        )
    if not _holds_records():
        return None
    if not replace:
        raise BackupError(
            "This installation already holds records. To replace them all with the backup's, add --replace."
        )
    return safety_copy(f"before-restore-{timezone.now():%Y-%m-%d-%H%M%S}")


@contextmanager
def _no_id_given_twice(manifest: Manifest) -> Iterator[None]:
    """Ids are printed on labels and certificates, and kept by other systems, so those of removed records stay spent."""
    before = {name: rows.last_id(model) for name, model in schema.models_after(schema.applied()).items()}
    yield
    for name, model in schema.models_after(schema.applied()).items():
        # A migration that remakes a table of SQLite's forgets the ids of its deleted rows.
        backed_up = manifest.tables[name].last_id if name in manifest.tables else None
        if last := max(before.get(name) or 0, backed_up or 0, rows.last_id(model) or 0):
            rows.continue_ids_after(model, last)


def _load_tables(source: ZipFile, manifest: Manifest) -> None:
    schema.rebuild(set(manifest.migrations))
    models = schema.models_after(manifest.migrations)
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # rows come before those that they refer to
    for name, table in manifest.tables.items():
        with source.open(archive.table_member(name)) as lines:
            rows.load(models[name], table.columns, lines)
        if table.last_id:
            rows.continue_ids_after(models[name], table.last_id)
    connection.check_constraints()


def _move_in(folder: Path, manifest: Manifest, sound: set[str]) -> None:
    """A file that is here gives way only to a sound copy, so this harms nothing if the transaction then fails."""
    for name, digest in manifest.files.items():
        place = Path(settings.MEDIA_ROOT, name)
        if not place.exists() or (name in sound and checking.stored_digest(name) != digest):
            place.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(folder / archive.file_member(name), place)
            flush_to_disk(place)


def _delete_files_of(replaced: Backup, manifest: Manifest, named: list[NamedFile]) -> None:
    """Only those that are in the safety copy, and that no restored record names."""
    for name in replaced.manifest.files.keys() - manifest.files.keys() - {file.name for file in named}:
        with suppress(OSError):  # the restore is done, and a spare file harms nothing
            Path(settings.MEDIA_ROOT, name).unlink()
