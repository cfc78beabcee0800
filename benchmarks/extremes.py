"""Constructed input that is as large as Soillab takes."""

import random

from tests.ags_files import constructed_ags
from tests.largest_sections import FLOW_NET, SLOPE

HEAVIEST = [("flow-net", {"readings": FLOW_NET}), ("slope", {"readings": SLOPE})]


def cone_soundings(boreholes: int, rows_each: int, *, first: int = 1) -> bytes:
    """An AGS file of short rows, which take the most memory for their size. The boreholes are numbered from `first`."""
    chance, holes = random.Random(0), range(first, first + boreholes)
    content = bytearray(constructed_ags(holes[-1], 1))
    content += b'"GROUP","SCPT"\r\n'
    content += b'"HEADING","LOCA_ID","SCPG_TESN","SCPT_DPTH","SCPT_RES","SCPT_FRES","SCPT_PWP2","SCPT_FRR"\r\n'
    for hole in holes:
        for depth_cm in range(1, rows_each + 1):
            values = '","'.join(f"{chance.uniform(0, most):.3f}" for most in (30, 0.5, 2, 8))
            content += f'"DATA","AGS{hole}","1","{depth_cm / 100:.2f}","{values}"\r\n'.encode()
    return bytes(content)
