"""Holding stored files against the records that name them.

A record names a file in a `FileField`. If it also has a field called `sha256`, that is the file's hash.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from zipfile import ZipFile

from django.apps import apps
from django.conf import settings
from django.db.models import Model

from core import schema, storage
from core.backup import archive, rows
from core.backup.archive import Manifest


class NamedFile(NamedTuple):
    name: str
    record: str
    # The whole of it, its start, or blank, according to what the record knows.
    sha256: str


class Fault(NamedTuple):
    file: NamedFile
    is_missing: bool

    def __str__(self) -> str:
        wrong = "is missing or cannot be read" if self.is_missing else "does not match its SHA-256"
        return f"{self.file.name}, the file of {self.file.record}, {wrong}."


def stored_file_faults() -> list[Fault]:
    """What is wrong with this installation's stored files. People can go on working meanwhile."""
    found = faults(named_in_database(apps.get_models()), stored_digest)
    # A file is deleted after its record, so one that went with a draft just now is no longer named.
    still_named = set(named_in_database(apps.get_models())) if found else set()
    return [fault for fault in found if fault.file in still_named]


def faults(named: Iterable[NamedFile], digest_of: Callable[[str], str | None]) -> list[Fault]:
    """One for each file, however many records name it."""
    digests: dict[str, str | None] = {}
    found: dict[str, Fault] = {}
    for file in named:
        if file.name not in digests:
            digests[file.name] = digest_of(file.name)
        digest = digests[file.name]
        if digest is None or not digest.startswith(file.sha256):
            found.setdefault(file.name, Fault(file, is_missing=digest is None))
    return sorted(found.values())


def stored_digest(name: str) -> str | None:
    try:
        with Path(settings.MEDIA_ROOT, name).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def named_in_database(models: Iterable[type[Model]]) -> list[NamedFile]:
    return [
        _named(model, *row)
        for model, columns in _file_columns(models)
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator()
        if row[1]
    ]


def named_in_backup(source: ZipFile, manifest: Manifest) -> list[NamedFile]:
    named = []
    for model, columns in _file_columns(schema.models_after(manifest.migrations).values()):
        table = model._meta.db_table
        places = [manifest.tables[table].columns.index(column) for column in columns]
        with source.open(archive.table_member(table)) as lines:
            named += [_named(model, *(row[at] for at in places)) for row in map(json.loads, lines) if row[places[1]]]
    return named


def _file_columns(models: Iterable[type[Model]]) -> Iterator[tuple[type[Model], list[str]]]:
    """The columns of a record's id, of its file's name, and of the file's hash if it has one."""
    for model in models:
        for field in storage.file_fields(model):
            digest = ["sha256"] if "sha256" in rows.fields_of(model) else []
            yield model, [model._meta.pk.attname, field.attname, *digest]


def _named(model: type[Model], pk: object, name: str, sha256: str = "") -> NamedFile:
    path = PurePosixPath(name)
    if str(path.parent) in storage.named_by_hash and (start := re.match("[0-9a-f]{32,64}", path.name)):
        sha256 = sha256 or start[0]
    return NamedFile(name, f"{model._meta.verbose_name} {pk}", sha256)
