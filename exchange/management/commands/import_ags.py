import io
import sys
import textwrap
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError

from exchange.ags import log
from exchange.ags.reading import NotAgs
from exchange.models import AgsImport
from exchange.services import ags as services

MOST_REMARKS = 30


class Command(BaseCommand):
    help = "Import an AGS 3 or AGS 4 file, and say what was taken and what was set aside."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--project", required=True, metavar="CODE", help="It is created if need be.")
        parser.add_argument("--preview", action="store_true", help="Say what would happen, and change nothing.")

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        try:
            with path.open("rb") as file:
                record = services.import_at_once(
                    code=options["project"], name=path.name, file=file, preview=options["preview"]
                )
        except OSError as error:
            raise CommandError(f"{error.filename or path} cannot be opened: {error.strerror}.") from error
        except NotAgs as error:
            raise CommandError(f"{path.name}: {error}") from error
        except ValidationError as error:
            raise CommandError(f"That cannot be a project's code. {' '.join(error.messages)}") from error
        if isinstance(sys.stdout, io.TextIOWrapper):  # the account quotes the file, in letters that a terminal may lack
            sys.stdout.reconfigure(errors="replace")
        self._tell(record, every_remark=options["verbosity"] > 1)

    def _tell(self, record: AgsImport, *, every_remark: bool) -> None:
        done = "Imported" if record.committed_at else "Nothing has been changed. This is a preview of"
        self.stdout.write(f"{done} {record.name} (AGS {record.edition}) into {record.project.code}.")
        rows = [(tally["kind"], tally) for tally in record.records]
        rows += [(f"{group or 'other'} rows", counts) for group, counts in log.by_group(record.entries).items()]
        self.stdout.write(" " * 18 + "".join(f"{outcome.replace('-', ' '):>11}" for outcome in log.OUTCOMES))
        for label, counts in rows:
            self.stdout.write(f"{label:18}" + "".join(f"{counts.get(outcome) or '-':>11}" for outcome in log.OUTCOMES))
        self._list("Set aside", [entry for entry in record.entries if entry["kind"] == "set-aside"])
        remarks = [entry for entry in record.entries if entry["kind"] in ("removed", "changed", "remark")]
        self._list("Remarks", remarks if every_remark else remarks[:MOST_REMARKS])
        if len(remarks) > MOST_REMARKS and not every_remark:
            self.stdout.write(f"  And {len(remarks) - MOST_REMARKS} more, which --verbosity 2 shows.")

    def _list(self, title: str, entries: list[log.Entry]) -> None:
        self.stdout.write(f"{title}:" if entries else f"{title}: none.")
        for entry in entries:
            lines = entry["lines"]
            if entry["kind"] != "set-aside":
                lines = textwrap.shorten(lines, 40, placeholder=" …")
            place = ", ".join(filter(None, [entry["group"], lines and f"line{'s' * (entry['count'] > 1)} {lines}"]))
            self.stdout.write(f"  {place}: {entry['reason']}")
