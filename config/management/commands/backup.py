from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from core.backup import latest
from core.backup.archive import BackupError
from core.backup.saving import back_up


class Command(BaseCommand):
    help = "Copy every record and stored file, accounts and tokens too, into one file. People can go on working."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a ZIP file to make, or an earlier backup to replace")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            manifest = back_up(file)
        except BackupError as error:
            raise CommandError(error) from error
        try:
            latest.note(manifest.made_at)
        except OSError as error:
            self.stderr.write(f"The backup is whole, but its time could not be noted in the data folder: {error}.")
        self.stdout.write(f"Backed up {manifest}, to {file}.")
