"""Running Typst, in a process of its own since it never gives memory back."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import font_source_sans_pro
import matplotlib

LONGEST_RUN_S = 900

# For the symbols that Soillab's typeface lacks. The rest of matplotlib's fonts are left out: one of them draws a box for
# any character at all, which would hide that a font is missing.
_SYMBOL_FONTS = [Path(matplotlib.get_data_path(), "fonts", "ttf", f"DejaVuSans{style}.ttf") for style in ("", "-Bold")]


class TypstFailed(Exception):
    """Its message is what Typst said."""


def compiled(files: Mapping[str, bytes], kind: Literal["archival", "plain", "png"]) -> bytes:
    """`main.typ` as PDF/A, plain PDF or a picture. It can read the other `files`, and nothing else."""
    with tempfile.TemporaryDirectory(prefix="soillab-") as name:
        folder = Path(name)
        for font in _SYMBOL_FONTS:
            shutil.copyfile(font, folder / font.name)
        for file_name, content in files.items():
            (folder / file_name).write_bytes(content)
        script, fonts = Path(__file__).with_name("child.py"), (font_source_sans_pro.font_directory, folder)
        command = [sys.executable, "-P", script, folder, kind, *fonts]
        child = subprocess.run(list(map(str, command)), capture_output=True, timeout=LONGEST_RUN_S, check=False)
        if child.returncode == 0:
            return (folder / "output").read_bytes()
        report = folder / "error.txt"
        complaint = report.read_text(encoding="utf-8") if report.exists() else child.stderr.decode(errors="replace")
    raise TypstFailed(f"Typst ended with status {child.returncode}: {complaint[:2000]}")
