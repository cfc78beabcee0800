"""The summary table: a line for each sample, with its classification and the headline results of its tests."""

from collections.abc import Sequence
from itertools import groupby, zip_longest
from typing import Any

from labtests.declaration.results import Result
from labtests.methods import all_methods
from labtests.methods.classification import METHOD as CLASSIFICATION
from labtests.models import LabTest, State
from labtests.queries import display
from labtests.queries.current_results import current_tests
from labtests.queries.sample.summary import classify
from projects.identity import identity_of
from projects.models import Project
from reports.documents.blocks import Section, typed
from reports.documents.certificate import depth_of
from reports.documents.letterhead import Letterhead
from reports.documents.tables import Column, Table, lay_out

_SYSTEMS = {"uscs_symbol": "USCS", "aashto_group": "AASHTO", "is_symbol": "IS 1498", "bs_symbol": "BS chart"}
_SYSTEM_OF_STANDARD = {"astm": "aashto_group", "is": "is_symbol", "bs": "bs_symbol"}
_MARKS = {"†": "External result.", "*": "Not yet approved."}
_LONGEST_DESCRIPTION = 120

# A cell's place: the method's key, or "" for what describes the sample, and the result's name.
Line = dict[tuple[str, str], str]


def summary(project: Project, tests: Sequence[LabTest], paper: Letterhead) -> list[Section]:
    """`tests` come sample by sample. A sample with two tests of one kind takes two lines."""
    if not tests:
        return []
    systems = ["uscs_symbol", _SYSTEM_OF_STANDARD[project.standard]]
    lines = [line for _, own in groupby(tests, _sample_as_printed) for line in _lines(list(own), systems)]

    def column(method: str, name: str, heading: str, group: str = "", *, numeric: bool = False) -> Column:
        return Column(heading, [line.get((method, name), "") for line in lines], numeric, group, aligned=False)

    keys = [
        column("", "borehole", "Borehole"),
        column("", "depth", f"Depth ({project.length_unit})"),
        column("", "sample", "Sample"),
    ]
    # A test whose method is no longer installed declares its own results.
    methods = [*all_methods().values(), *(test.declaration for test in tests if not test.has_method)]
    headlines = {(one.key, declared.name): (one, declared) for one in methods for declared in one.headlines}
    results = [
        column(*key, _heading(declared, project.units), method.title, numeric=bool(declared.precision))
        for key, (method, declared) in headlines.items()
        if method is not CLASSIFICATION
    ]
    classes = [column(CLASSIFICATION.key, name, _SYSTEMS[name], "Classification") for name in systems]
    others = [column("", "description", "Description"), *classes, *results]
    keys, others = ([one for one in columns if any(one.cells)] for columns in (keys, others))
    marked = {cell[-1] for one in others if one.group for cell in one.cells if cell}
    note = " ".join(
        [
            "A blank means not tested, and a dash tested but not determined. NP: non-plastic.",
            "Each certificate names its symbols and gives its warnings.",
            *(f"{mark} {meaning}" for mark, meaning in _MARKS.items() if mark in marked),
        ]
    )
    table = Table("", keys + others, keys=len(keys), note=note)
    landscape = table.width > paper.width
    content = lay_out([table], paper.landscape_width if landscape else paper.width)
    return [Section("Summary of results", content, landscape=landscape, running="Summary of results")]


def _sample_as_printed(test: LabTest) -> tuple[int, dict[str, Any]]:
    """A test that was kept as approved has an earlier identity of its sample, and so a line of its own."""
    return test.sample_id, identity_of(test.sample)


def _heading(declared: Result, units: str) -> str:
    unit = declared.unit(units).symbol
    return (declared.symbol or declared.label) + (f"\n({unit})" if unit else "")


def _mark(tests: Sequence[LabTest]) -> str:
    if not all(test.is_deliverable for test in tests):
        return "*"
    return "†" if any(test.state == State.EXTERNAL for test in tests) else ""


def _lines(tests: list[LabTest], systems: list[str]) -> list[Line]:
    sample = tests[0].sample
    by_method: dict[str, list[LabTest]] = {}
    for test in tests:
        by_method.setdefault(test.method, []).append(test)
    identity = {
        ("", "borehole"): typed(sample.borehole.name),
        ("", "depth"): depth_of(sample),
        ("", "sample"): typed(" · ".join(filter(None, dict.fromkeys([sample.short_name, sample.identifier])))),
    }
    lines = []
    for across in zip_longest(*by_method.values()):
        line = dict(identity)
        for test in filter(None, across):
            for result in display.result_lines(test, headlines_only=True):
                line[test.method, result.name] = result.value + _mark([test]) if result.value else "–"
        lines.append(line)
    description = " ".join(sample.description.split())
    cut = description[:_LONGEST_DESCRIPTION].rsplit(" ", 1)[0] + " …"
    lines[0]["", "description"] = typed(description if len(description) <= _LONGEST_DESCRIPTION else cut)
    if CLASSIFICATION.key not in by_method:
        lines[0] |= _classes(tests, systems)
    return lines


def _classes(tests: list[LabTest], systems: list[str]) -> Line:
    """As the sample's page would give them, from the tests in the report."""
    found = classify(tests[0].sample, current_tests(tests))
    if found is None:
        return {}
    reported = found.sheet.reported
    return {(CLASSIFICATION.key, name): reported[name] + _mark(found.sources) for name in systems if reported.get(name)}
