"""Reading a log's strata: which one lies at a depth, what it is called, and what it is mainly made of."""

import re
from collections.abc import Sequence

from projects.models import Stratum

NO_STRATUM = "No stratum"

# Logs write the principal soil or rock in capitals, and often the geological unit in brackets at the end.
_PRINCIPAL = re.compile(
    r"\b(MADE GROUND|TOPSOIL|PEAT|CLAY|SILT|SAND|GRAVEL|COBBLES|BOULDERS|CHALK|COAL|SHALE|BASALT|GRANITE|[A-Z]+STONE)\b"
)
_UNIT = re.compile(r"(?:\[([^\[\]]{2,60})\]|\(([A-Z][A-Z ]{2,59})\))[\s.]*$")


def principal_soil(stratum: Stratum) -> str:
    """Such as "CLAY" or "MADE GROUND". Blank if the log does not say."""
    if stratum.name.upper() in ("MADE GROUND", "FILL"):
        return "MADE GROUND"
    found = _PRINCIPAL.search(stratum.description) or _PRINCIPAL.search(stratum.name.upper())
    return found[1] if found else ""


def group_name(stratum: Stratum) -> str:
    """What its results are grouped under: its unit, or else the unit or principal soil that its description gives."""
    if name := stratum.name.strip():
        return name
    if unit := _UNIT.search(stratum.description.strip()[-80:]):
        return (unit[1] or unit[2]).strip().title()
    return principal_soil(stratum).title() or "Unnamed"


def stratum_at(strata: Sequence[Stratum], depth_m: float | None) -> Stratum | None:
    """Of strata in order of depth. A depth on a boundary is in the stratum below it, if there is one."""
    if depth_m is None:
        return None
    for stratum in reversed(strata):
        if stratum.base_m == stratum.top_m:  # a remark at one depth, such as an obstruction
            continue
        if stratum.top_m <= depth_m and (stratum.base_m is None or depth_m <= stratum.base_m):
            return stratum
    return None
