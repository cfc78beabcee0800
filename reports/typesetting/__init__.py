"""From a template and its data to PDF/A, by Typst in a process of its own. The data goes as JSON, so text stays text."""

import json
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core import typst

_UNDRAWN = re.compile(r'the text `?"(.+?)"`? could not be displayed')
_FAMILIES = dict.fromkeys(["CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH"], "Noto Sans CJK")


class CannotTypeset(Exception):
    """Its message says what to mend."""


class MissingFont(CannotTypeset):
    def __init__(self, escaped: str) -> None:
        character = re.sub(r"\\u\{(\w+)\}", lambda code: chr(int(code[1], 16)), escaped)[0]
        script = unicodedata.name(character, "").partition(" ")[0].partition("-")[0]
        family = _FAMILIES.get(script) or (f"Noto Sans {script.title()}" if character.isalpha() else "Noto Emoji")
        remedy = f"Install the font {family} on the server, or change" if script else "Change"
        super().__init__(
            f"No font here can print “{character}” (U+{ord(character):04X}). {remedy} the text that holds it, and try again."
        )


@dataclass(frozen=True)
class Pdf:
    content: bytes
    # What is wrong with a draft that was made all the same.
    warning: str = ""

    @property
    def pages(self) -> int:
        return len(re.findall(rb"/Type\s*/Page\b", self.content))


def typeset(template: str, data: Any, *, files: Mapping[str, bytes] | None = None, draft: bool = False) -> Pdf:
    """A character that no font has is an error, except in a `draft`, which shows a box for it and carries a warning."""
    sources = {
        "main.typ": Path(__file__).with_name(f"{template}.typ").read_bytes(),
        "data.json": json.dumps(data, ensure_ascii=False).encode(errors="replace"),
        **(files or {}),
    }
    try:
        return Pdf(typst.compiled(sources, "archival"))
    except typst.TypstFailed as error:
        undrawn = _UNDRAWN.search(str(error))
        if not undrawn:
            raise
    if not draft:
        raise MissingFont(undrawn[1])
    return Pdf(typst.compiled(sources, "plain"), str(MissingFont(undrawn[1])))
