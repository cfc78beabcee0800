"""The file itself: `manifest.json`, `tables/NAME.jsonl` with a row to a line, and `files/NAME`."""

import hashlib
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path, PureWindowsPath
from zipfile import BadZipFile, ZipFile

import pydantic

from core import schema
from core.schema import Migration

FORMAT = 1
MANIFEST = "manifest.json"
NEWER = "was made by a newer release of Soillab than this one. Upgrade Soillab first."
# These apps have rows in an installation that nobody has used.
HOUSEKEEPING = {"auth", "axes", "contenttypes", "sessions"}


class BackupError(Exception):
    """Its message says what is wrong, and what to do."""


class Table(pydantic.BaseModel):
    columns: list[str]
    rows: int
    # The highest id ever given out. Its row may have been deleted, and no later record may take its address.
    last_id: int | None
    sha256: str


class _Format(pydantic.BaseModel):
    soillab_backup: int


class Manifest(_Format):
    made_at: datetime
    migrations: list[Migration]
    tables: dict[str, Table]
    # Each stored file's SHA-256.
    files: dict[str, str]
    # Files that a record refers to, but that were not there to be copied.
    missing_files: list[str]
    # Files that were copied as they were, but did not match their record's hash. Release 0.1.0 did not look.
    damaged_files: list[str] = []

    @pydantic.field_validator("files")
    @classmethod
    def _stay_in_their_folder(cls, files: dict[str, str]) -> dict[str, str]:
        # A Windows path knows both kinds of slash, and drives.
        if any(path.anchor or ".." in path.parts or not path.parts for path in map(PureWindowsPath, files)):
            raise ValueError
        return files

    @property
    def holds_records(self) -> bool:
        models = schema.models_after(self.migrations)
        return any(
            table.rows for name, table in self.tables.items() if models[name]._meta.app_label not in HOUSEKEEPING
        )

    def __str__(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        files = f"{len(self.files):,} file{'' if len(self.files) == 1 else 's'}"
        return f"{rows:,} rows and {files}, as at {self.made_at:%Y-%m-%d %H:%M:%S} UTC"


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


def file_member(name: str) -> str:
    return f"files/{name}"


def add(archive: ZipFile, member: str, chunks: Iterable[bytes]) -> str:
    """Write a member piece by piece, and give its SHA-256."""
    digest = hashlib.sha256()
    with archive.open(member, "w", force_zip64=True) as target:
        for chunk in chunks:
            digest.update(chunk)
            target.write(chunk)
    return digest.hexdigest()


@contextmanager
def verified(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Open a backup, having checked every byte of it against its checksums."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise BackupError(f"{path} cannot be read: {error.strerror}.") from error
    with file:
        try:
            archive = ZipFile(file)
            text = archive.read(MANIFEST)
            if _Format.model_validate_json(text).soillab_backup > FORMAT:
                raise BackupError(f"{path} {NEWER}")
            manifest = Manifest.model_validate_json(text)
        except DAMAGE as error:
            raise BackupError(f"{path} is not a Soillab backup, or it is damaged or cut short.") from error
        digests = {table_member(name): table.sha256 for name, table in manifest.tables.items()}
        digests |= {file_member(name): digest for name, digest in manifest.files.items()}
        for member, digest in digests.items():
            if _digest(archive, member) != digest:
                raise BackupError(f"{path} is damaged: {member} does not match its checksum. Use another copy.")
        yield archive, manifest


# What zipfile and pydantic raise, depending on which byte is wrong.
DAMAGE = (BadZipFile, EOFError, KeyError, OSError, RuntimeError, ValueError, zlib.error)


def _digest(archive: ZipFile, member: str) -> str | None:
    digest = hashlib.sha256()
    try:
        with archive.open(member) as content:
            while chunk := content.read(2**20):
                digest.update(chunk)
    except DAMAGE:
        return None
    return digest.hexdigest()
