import re
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand
from django.template.loader import render_to_string

from labtests.methods import all_methods
from labtests.queries.reference import reference, trials


class Command(BaseCommand):
    help = "Write the manual's page for each method, and its validation page, from the methods' declarations."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, help="the manual's folder: docs")

    def handle(self, *args: Any, folder: Path, **options: Any) -> None:
        methods = list(all_methods().values())
        pages: dict[str, tuple[str, dict[str, Any]]] = {
            "methods/README.md": ("methods.md", {"methods": methods}),
            "validation.md": ("validation.md", {"methods": [(method, trials(method)) for method in methods]}),
            **{f"methods/{method.key}.md": ("method.md", reference(method)) for method in methods},
        }
        (folder / "methods").mkdir(parents=True, exist_ok=True)
        for name, (template, context) in pages.items():
            text = render_to_string(f"labtests/reference/{template}", context)
            (folder / name).write_text(re.sub(r"\n{3,}", "\n\n", text).strip() + "\n", encoding="utf-8")
