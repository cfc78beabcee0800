"""Constructed input that is as large as Soillab takes."""

import random

from exchange.ags.reading import MOST_BYTES
from tests.ags_files import constructed_ags
from tests.largest_sections import FLOW_NET, SLOPE

HEAVIEST = [("flow-net", {"readings": FLOW_NET}), ("slope", {"readings": SLOPE})]
BOREHOLES = 200


def largest_ags() -> bytes:
    """10,000 water contents, and then cone soundings up to the limit: short rows take the most memory for their size."""
    content, chance = bytearray(constructed_ags(BOREHOLES, 50)), random.Random(0)
    content += b'"GROUP","SCPT"\r\n'
    content += b'"HEADING","LOCA_ID","SCPG_TESN","SCPT_DPTH","SCPT_RES","SCPT_FRES","SCPT_PWP2","SCPT_FRR"\r\n'
    share = (MOST_BYTES - len(content)) // BOREHOLES - 100
    for hole in range(1, BOREHOLES + 1):
        end, depth_cm = len(content) + share, 0
        while len(content) < end:
            depth_cm += 1
            values = '","'.join(f"{chance.uniform(0, most):.3f}" for most in (30, 0.5, 2, 8))
            content += f'"DATA","AGS{hole}","1","{depth_cm / 100:.2f}","{values}"\r\n'.encode()
    return bytes(content)
