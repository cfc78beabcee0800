import re
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from core.backup import restoring
from core.backup.archive import BackupError
from reports import numbering


def report_number(text: str) -> int:
    if not (number := re.fullmatch(r"(?:R-)?([0-9]{1,9})", text, re.IGNORECASE)):
        raise ArgumentTypeError(f"“{text}” is not a report's number, such as 42 or R-00042.")
    return int(number[1])


class Command(BaseCommand):
    help = "Load a backup of this or an earlier release, from either kind of database. Stop the server first."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        mode = parser.add_mutually_exclusive_group()
        mode.add_argument("--replace", action="store_true", help="replace the records here, keeping a backup of them")
        mode.add_argument("--check", action="store_true", help="only check that the file is whole and can be loaded")
        parser.add_argument(
            "--last-report",
            type=report_number,
            default=0,
            metavar="NUMBER",
            help="the highest report number ever issued, if the data that knew it is lost",
        )

    def handle(self, *args: Any, file: Path, replace: bool, check: bool, last_report: int, **options: Any) -> None:
        try:
            if check:
                self._check(file)
            else:
                self._restore(file, replace, last_report)
        except BackupError as error:
            raise CommandError(f"{error}\nNothing was changed.") from error

    def _check(self, file: Path) -> None:
        backup = restoring.check(file)
        if not backup.manifest.holds_records:
            raise CommandError(f"{file} holds no records. It was made of an empty or lost installation.")
        if backup.faults:
            verdict = f"{file} is incomplete. It can be restored, but without these files in good order:"
            raise CommandError("\n".join([verdict, *map(str, backup.faults)]))
        self.stdout.write(f"{file} is sound, and holds {backup.manifest}.")

    def _restore(self, file: Path, replace: bool, last_report: int) -> None:
        restored = restoring.restore(file, replace=replace, around_loading=numbering.kept_through_restore(last_report))
        if restored.replaced:
            self.stdout.write(f"What was here before is kept in {restored.replaced.path}.")
            for fault in restored.replaced.faults:
                self.stderr.write(f"In that copy, {fault}")
        for fault in restored.faults:
            self.stderr.write(f"{fault} It was already so when the backup was made.")
        if not restored.manifest.holds_records:
            self.stderr.write("The backup holds no records.")
        for remark in restored.remarks:
            self.stdout.write(remark)
        self.stdout.write(f"Restored {restored.manifest}.")
