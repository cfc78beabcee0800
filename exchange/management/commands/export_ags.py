from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from core.errors import WrongState
from exchange.ags.exporting import Selection, left_out
from exchange.ags.layouts import METHODS
from exchange.services import ags as services
from projects.models import Project


class Command(BaseCommand):
    help = "Write a project's approved and external results as an AGS 4.1.1 file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("code", help="The project's code.")
        parser.add_argument("--output", required=True, type=Path, metavar="FILE")
        parser.add_argument("--borehole", action="append", default=[], metavar="NAME", help="May be repeated.")
        parser.add_argument(
            "--method", action="append", default=[], choices=METHODS, metavar="METHOD", help="May be repeated."
        )
        parser.add_argument("--preliminary", action="store_true", help="Include results that are not approved.")
        parser.add_argument("--issue", default="1", help="The file's issue number.")

    def handle(self, *args: Any, **options: Any) -> None:
        project = Project.objects.filter(code=options["code"]).first()
        if project is None:
            raise CommandError(f"There is no project with the code “{options['code']}”.")
        boreholes = dict(project.boreholes.filter(name__in=options["borehole"]).values_list("name", "pk"))
        if unknown := [name for name in options["borehole"] if name not in boreholes]:
            raise CommandError(f"{project.code} has no borehole called “{unknown[0]}”.")
        selection = Selection(set(boreholes.values()), options["method"], (), options["preliminary"], options["issue"])
        try:
            options["output"].write_bytes(services.export_project(project, by=None, selection=selection))
        except OSError as error:
            raise CommandError(f"{options['output']} cannot be written: {error.strerror}.") from error
        except WrongState as error:
            raise CommandError(str(error)) from error
        if missing := left_out(project, selection):
            self.stderr.write(f"{missing}.")
        self.stdout.write(f"Wrote {options['output']}.")
