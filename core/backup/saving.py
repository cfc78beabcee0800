"""Making a backup while people go on working."""

import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, is_zipfile

from django.conf import settings
from django.db import DatabaseError, connection, models, transaction
from django.utils import timezone

from core import schema
from core.backup import archive, checking, rows
from core.backup.archive import BackupError, Manifest
from core.backup.checking import Fault
from core.storage import flush_to_disk

# A session's key would let whoever holds the backup act as its user.
LEFT_OUT = {"django_session"}
# A file that has not changed for this long is not still being written.
_SETTLED_S = 60
_MOST_SNAPSHOTS = 10


class Backup(NamedTuple):
    path: Path
    manifest: Manifest
    faults: list[Fault]


def back_up(path: Path) -> Manifest:
    """Only a whole backup takes this name. Otherwise what can be saved goes beside it, and the error says why."""
    with _written(path) as made:
        manifest, problems = made.manifest, list(map(str, made.faults))
        if not manifest.holds_records:
            problems.append(
                f"The database holds no records. Has it, or {settings.DATA_DIR}, been lost? "
                "Are SOILLAB_DATA_DIR and DATABASE_URL the server's?"
            )
        elif (earlier := _manifest_of(path)) and _has_later_history(earlier, manifest):
            problems.append(
                f"{path} holds records that this database has never had. Have they been lost, or is it another "
                "installation's backup? If you do mean to replace it, move it away first."
            )
        if not problems:
            flush_to_disk(made.path.replace(path))
            return manifest
        problems.append(
            f"No whole backup could be made, so {path} was {'left alone' if path.exists() else 'not made'}."
        )
        if manifest.holds_records or manifest.files:
            saved = _keep(made, path.with_stem(f"{path.stem}.incomplete"))
            problems.append(f"What could be saved is in {saved.path}.")
    raise BackupError("\n".join(problems))


def safety_copy(name: str) -> Backup:
    """A backup in the data folder of whatever there is, made before something that cannot be undone."""
    path: Path = settings.DATA_DIR / "backups" / f"{name}.zip"
    path.parent.mkdir(exist_ok=True)
    with _written(path) as made:
        return _keep(made, path)


@contextmanager
def _written(path: Path) -> Iterator[Backup]:
    """A backup that has been read back, under a passing name beside `path`. Only its owner can read it."""
    _require_suitable(path)
    try:
        handle, name = tempfile.mkstemp(dir=path.parent, prefix=f"{path.name}.", suffix=".partial")
        try:
            with os.fdopen(handle, "wb") as file, ZipFile(file, "w", ZIP_DEFLATED) as target:
                manifest, faults = _write(target)
            flush_to_disk(Path(name))
            with archive.verified(Path(name)):
                pass
            yield Backup(Path(name), manifest, faults)
        finally:
            Path(name).unlink(missing_ok=True)
    except OSError as error:
        raise BackupError(f"{path} could not be made: {error}.") from error
    except DatabaseError as error:
        raise BackupError(f"{path} could not be made, because the database could not be read: {error}") from error


def _keep(made: Backup, path: Path) -> Backup:
    """As NAME.zip, NAME-2.zip and so on: the first that is free, or that holds nothing that this one lacks."""
    places = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
    place = next(place for place in places if not place.exists() or _makes_needless(made, place))
    flush_to_disk(made.path.replace(place))
    return made._replace(path=place)


def _makes_needless(made: Backup, place: Path) -> bool:
    earlier = _manifest_of(place)
    if earlier is None or _has_later_history(earlier, made.manifest):
        return False
    sound_there = earlier.files.keys() - earlier.damaged_files
    if not made.manifest.holds_records:  # so nothing says which files matter
        return sound_there <= made.manifest.files.keys()
    return not any(fault.file.name in sound_there for fault in made.faults)


def _has_later_history(earlier: Manifest, now: Manifest) -> bool:
    """History is only added to, and a restore over it does not turn its ids back. Lower ids mean another database."""
    histories = {name: table for name, table in earlier.tables.items() if "history_id" in table.columns}
    if not now.tables:
        return any(table.rows for table in histories.values())
    return any(
        (table.last_id or 0) > (now.tables[name].last_id or 0)
        for name, table in histories.items()
        if name in now.tables
    )


def _manifest_of(path: Path) -> Manifest | None:
    with suppress(*archive.DAMAGE), ZipFile(path) as earlier:
        return Manifest.model_validate_json(earlier.read(archive.MANIFEST))
    return None


def stored_files() -> Iterator[tuple[str, Path]]:
    root = Path(settings.MEDIA_ROOT)
    for folder, _, names in os.walk(root, followlinks=True):
        for path in (Path(folder, name) for name in sorted(names)):
            yield path.relative_to(root).as_posix(), path


def _require_suitable(path: Path) -> None:
    if path.resolve().is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
        raise BackupError(f"{path} is among the files that are to be backed up. Choose another folder.")
    if not path.parent.is_dir():
        raise BackupError(f"There is no folder {path.parent}.")
    if path.exists() and not (path.is_file() and (path.stat().st_size == 0 or _is_backup(path))):
        raise BackupError(f"{path} exists and is not a backup, so it was left alone. Give a new file's name.")


def _is_backup(path: Path) -> bool:
    if not is_zipfile(path):
        return False
    with ZipFile(path) as earlier:
        return archive.MANIFEST in earlier.namelist()


def _write(target: ZipFile) -> tuple[Manifest, list[Fault]]:
    # A stored file never changes, but a draft's may be deleted. Copying the bulk of them before the snapshot leaves
    # little time for one that the snapshot names to go.
    files = _Files(target)
    files.add_all(changed_before=time.time() - _SETTLED_S)
    for snapshots in count(1):
        with _snapshot():
            made_at, migrations = timezone.now(), schema.applied()
            if migrations - schema.known():
                raise BackupError(f"This database {archive.NEWER}")
            tables = {name: model for name, model in schema.models_after(migrations).items() if name not in LEFT_OUT}
            absent_before = set(files.absent)
            faults = checking.faults(checking.named_in_database(tables.values()), files.add)
            missing = [fault.file.name for fault in faults if fault.is_missing]
            # A file is deleted after its record, so it is lost only if a later snapshot still names it.
            if not absent_before.issuperset(missing) and snapshots < _MOST_SNAPSHOTS:
                continue
            files.add_all(changed_before=float("inf"))
            manifest = Manifest(
                soillab_backup=archive.FORMAT,
                made_at=made_at,
                migrations=sorted(migrations),
                tables={name: _add_table(target, model) for name, model in sorted(tables.items())},
                files=files.digests,
                missing_files=missing,
                damaged_files=[fault.file.name for fault in faults if not fault.is_missing],
            )
            break
    archive.add(target, archive.MANIFEST, [manifest.model_dump_json(indent=1).encode()])
    return manifest, faults


@contextmanager
def _snapshot() -> Iterator[None]:
    """Every query inside sees the database as the first one did, and holds up no writer."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")  # atomic() would take the write lock
            try:
                yield
            finally:
                connection.rollback()
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


class _Unreadable(Exception):
    """Unlike a failure to write the backup, this leaves the rest worth saving."""


def _chunks(path: Path) -> Iterator[bytes]:
    try:
        with path.open("rb") as file:
            while chunk := file.read(2**20):
                yield chunk
    except OSError as error:
        raise _Unreadable from error


class _Files:
    """Copies each stored file into the backup once."""

    def __init__(self, target: ZipFile) -> None:
        self._target = target
        self.digests: dict[str, str] = {}
        self.absent: set[str] = set()

    def add(self, name: str) -> str | None:
        """Gives its SHA-256, unless it cannot be read."""
        if name not in self.digests and name not in self.absent:
            try:
                chunks = _chunks(Path(settings.MEDIA_ROOT, name))
                # The first is read beforehand, so that a file that is not there leaves no empty member.
                self.digests[name] = archive.add(
                    self._target, archive.file_member(name), chain([next(chunks, b"")], chunks)
                )
            except _Unreadable:
                self.absent.add(name)
        return self.digests.get(name)

    def add_all(self, *, changed_before: float) -> None:
        for name, path in stored_files():
            try:
                changed_at = path.stat().st_mtime
            except OSError:
                continue
            if changed_at < changed_before:
                self.add(name)


def _add_table(target: ZipFile, model: type[models.Model]) -> archive.Table:
    return archive.Table(
        columns=list(rows.fields_of(model)),
        rows=model._base_manager.count(),
        last_id=rows.last_id(model),
        sha256=archive.add(target, archive.table_member(model._meta.db_table), rows.lines(model)),
    )
