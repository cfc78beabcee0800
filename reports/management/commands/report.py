from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError

from core.errors import WrongState
from projects.models import Project
from reports import entries
from reports.documents.cover import Edition
from reports.documents.report import volumes
from reports.models import Report
from reports.typesetting import CannotTypeset


class Command(BaseCommand):
    help = "Write a draft report of a whole project as a PDF. Further volumes, if it needs any, are written beside it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="the project's code")
        parser.add_argument("--output", type=Path, required=True, metavar="FILE")

    def handle(self, *args: Any, code: str, output: Path, **options: Any) -> None:
        project = Project.objects.filter(code=code).first()
        if project is None:
            raise CommandError(f"No project has the code “{code}”.")
        output = Path(output)
        if output.is_dir() or not output.parent.is_dir():
            raise CommandError(f"Cannot write {output}: --output must name a file in a folder that exists.")
        try:
            chosen = entries.choose(project, None)
            left_out = {one["test"]: one["name"] for one in entries.to_leave_out(Report(project=project), chosen)}
            tests = entries.reportable(project).filter(pk__in=chosen.keys() - left_out)
            for number, pdf in enumerate(volumes(project, tests, Edition(left_out=list(left_out.values()))), 1):
                path = output if number == 1 else output.with_stem(f"{output.stem}-volume-{number}")
                path.write_bytes(pdf.content)
                self.stdout.write(f"Wrote {path}: {pdf.pages} page{'s' * (pdf.pages != 1)}.")
                if pdf.warning:
                    self.stderr.write(pdf.warning)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from error
        except (CannotTypeset, OSError, WrongState) as error:
            raise CommandError(str(error)) from error
