"""Measures the second opinion on a folder of AGS files.

usage: python -m benchmarks.second_opinion FOLDER
"""

import logging
import os
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import django
from django.core.management import call_command

WITHIN = {"max_dry_density_g_cm3": 0.02, "mv_m2_mn": 0.02, "cohesion_kpa": 2, "undrained_strength_kpa": 5}


def agreement(paths):
    from exchange.ags import document, log, merging, opinion, tables

    found, impossible = defaultdict(list), 0
    for path in paths:
        read = document.Document(path.read_bytes(), log.Log())
        kept = merging.merge(tables.Tables(), read.tables(read.by_place(tables.Tables()).values()), log.Log())
        comparisons, faults = opinion.review(kept)
        impossible += len(faults)
        for one in comparisons:
            found[one.test.layout.method, one.result.rpartition(".")[2]].append(one)
    for (method, name), ones in sorted(found.items()):
        limit = next((size for ending, size in WITHIN.items() if name.endswith(ending)), 1)
        close = sum(round(abs(one.difference), 9) <= limit for one in ones)
        print(
            f"{method} {name}: {len(ones)} compared, {close} within {limit}, {sum(one.severity > 1 for one in ones)} listed"
        )
    print(f"{impossible} impossible values")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    files = sorted((path for path in Path(sys.argv[1]).iterdir() if path.suffix.lower() == ".ags"), key=os.path.getsize)
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(SOILLAB_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="config.settings", DATABASE_URL="")
        django.setup()
        logging.disable()
        call_command("migrate", verbosity=0)
        agreement(files)
