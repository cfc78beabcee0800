"""The laboratory's paper: its size, its letterhead, and the setting of sections on it."""

import io
import math
from collections.abc import Sequence
from datetime import date, datetime
from zoneinfo import ZoneInfo

from PIL import Image, ImageOps

from accounts.models import Laboratory
from reports.documents.blocks import Section, clean, measure, share_of
from reports.typesetting import CannotTypeset, Pdf, typeset

_SIZES = {"a4": (595.3, 841.9), "us-letter": (612, 792)}
_SIDE_MARGIN = 42
_LOGO_BOX = (110, 34)


def one_line(text: str) -> str:
    return ", ".join(line.strip(" ,") for line in clean(text).splitlines() if line.strip())


class Letterhead:
    def __init__(self) -> None:
        self.laboratory = Laboratory.current()
        self.width, self.landscape_width = (side - 2 * _SIDE_MARGIN for side in _SIZES[self.laboratory.paper_size])

    def day(self, moment: date | None) -> str:
        """A date as printed. A moment falls on its day in the laboratory's time zone."""
        if isinstance(moment, datetime):
            moment = moment.astimezone(ZoneInfo(self.laboratory.time_zone))
        return f"{moment.day} {moment:%b %Y}" if moment else ""

    def typeset(
        self,
        sections: Sequence[Section],
        *,
        kind: str,
        reference: str,
        statement: str,
        draft: bool,
        end: str,
        watermark: str = "DRAFT",
    ) -> Pdf:
        """`kind` and `reference` head every page, and `statement` stands at its foot."""
        laboratory = self.laboratory
        logo, logo_width = self._logo()
        name = one_line(laboratory.name)
        address = " · ".join(filter(None, [one_line(laboratory.address), one_line(laboratory.contact)]))
        footnote = " ".join(filter(None, [statement, *clean(laboratory.accreditation_note).split()]))
        room = self.width - 160 - logo_width
        head = max(
            13 * _lines(name, 13, room) + 9 * _lines(address, 8, room),
            12 + 9 * _lines(reference, 8, 150),
            _LOGO_BOX[1] if logo else 0,
        )
        foot = 46 + 8 * _lines(footnote, 6.8, self.width)
        data = {
            "title": f"{kind} {clean(reference)}",
            "kind": kind,
            "reference": clean(reference),
            "paper": laboratory.paper_size,
            "margins": {"side": _SIDE_MARGIN, "top": 44 + head},
            "letterhead": {
                "name": name,
                "address": address,
                "logo": {"file": "logo.png", "width": logo_width} if logo else None,
            },
            "footnote": footnote,
            "draft": draft,
            "watermark": watermark,
            "end": end,
            "sections": [vars(section) | {"foot": foot + self._signatures_height(section)} for section in sections],
        }
        return typeset("document", data, files={"logo.png": logo}, draft=draft)

    def _signatures_height(self, section: Section) -> float:
        return 10 * max(
            (_lines(" ".join(pair), 8.5, share_of(self.width, 2)) for pair in section.signatures), default=0
        )

    def _logo(self) -> tuple[bytes, float]:
        """The logo as a PNG that PDF/A accepts, whatever its colour space, and its width on the page."""
        if not self.laboratory.logo:
            return b"", 0
        try:
            with self.laboratory.logo.open("rb") as file, Image.open(file) as stored:
                picture = ImageOps.exif_transpose(stored).convert("RGBA")
        except OSError as error:
            raise CannotTypeset("The laboratory's logo cannot be read. A manager can upload it again.") from error
        picture.thumbnail((900, 300))
        picture.save(png := io.BytesIO(), "PNG", icc_profile=None)
        return png.getvalue(), min(_LOGO_BOX[0], _LOGO_BOX[1] * picture.width / picture.height)


def _lines(text: str, size: float, room: float) -> int:
    return math.ceil(1.06 * measure(text, size) / room)
