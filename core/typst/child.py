"""Typesets one document and exits. It imports little, so as to start quickly.

Arguments: the folder that holds `main.typ` and its data, the kind of output, and the folders of fonts.
"""

import sys
from pathlib import Path
from typing import Any

import typst

_OPTIONS: dict[str, dict[str, Any]] = {
    "archival": {"format": "pdf", "pdf_tags": False, "pdf_standards": ["a-2b"]},
    "plain": {"format": "pdf", "pdf_tags": False},
    "png": {"format": "png", "ppi": 220},
}


def main(folder: str, kind: str, *font_folders: str) -> None:
    root = Path(folder)
    try:
        compiler = typst.Compiler(root / "main.typ", root=root, font_paths=typst.Fonts(font_paths=list(font_folders)))
        compiler.compile(output=root / "output", **_OPTIONS[kind])
    except typst.TypstError as error:
        (root / "error.txt").write_text(f"{error.message}\n{error.diagnostic}", encoding="utf-8")
        sys.exit(1)


if __name__ == "__main__":
    main(*sys.argv[1:])
