"""The second opinion on a project, as pages and the API give it."""

from collections import Counter
from dataclasses import dataclass

from exchange.ags import formats, opinion, store
from exchange.ags.tables import Row
from labtests import symbols
from labtests.declaration.readings import describe, lower_first
from labtests.declaration.results import Result, result_at
from labtests.units import with_unit
from projects.models import Project


@dataclass(frozen=True)
class Finding:
    """A disagreement, or an impossible value, which has no `result` and none of the numbers."""

    group: str
    place: str
    message: str
    test: int | None
    result: str = ""
    reported: float | None = None
    recomputed: float | None = None
    allowed: float | None = None


@dataclass(frozen=True)
class Tally:
    quantity: str
    compared: int
    disagree: int


@dataclass(frozen=True)
class SecondOpinion:
    tallies: list[Tally]
    # Impossible values, and then the disagreements, worst first.
    findings: list[Finding]


def second_opinion(project: Project, units: str = "si") -> SecondOpinion:
    """`units` are for the messages only."""
    ids = store.links_of(store.links_in(project).filter(kind=store.TESTS))[store.TESTS]
    impossible, disagreements = list[Finding](), list[tuple[float, Finding]]()
    compared, disagree = Counter[str](), Counter[str]()
    for tables in store.place_by_place(store.rows_in(project), store.outline(project)):
        comparisons, faults = opinion.review(tables)
        impossible += [
            Finding(one.group, _place(one.row), one.message, ids.get(one.test.key) if one.test else None)
            for one in faults
        ]
        for one in comparisons:
            method = one.test.layout.declaration
            declared = result_at(method.result_fields, one.result)
            assert declared
            label = f"{method.title}: {lower_first(symbols.plain(declared.label))}"
            compared[label] += 1
            if one.severity > 1:
                disagree[label] += 1
                disagreements.append(
                    (one.severity, _disagreement(one, _told(one, declared, units), ids.get(one.test.key)))
                )
    return SecondOpinion(
        [Tally(label, count, disagree[label]) for label, count in sorted(compared.items())],
        impossible + [finding for _, finding in sorted(disagreements, key=lambda pair: -pair[0])],
    )


def _disagreement(one: opinion.Comparison, message: str, test: int | None) -> Finding:
    numbers = one.recomputed + one.difference, one.recomputed, one.allowed
    return Finding(one.test.layout.group, _place(one.test.values.row), message, test, one.result, *numbers)


def _told(one: opinion.Comparison, declared: Result, units: str) -> str:
    unit = declared.unit(units)

    def shown(value: float, figures: int) -> str:
        return with_unit(formats.write_number(unit.shown(value), f"{figures}SF"), unit)

    reported = with_unit(one.reported, unit) if unit == declared.unit() else shown(one.recomputed + one.difference, 3)
    row = describe(one.test.layout.declaration.reading_fields, one.result.rpartition(".")[0])
    label = symbols.plain(declared.label)
    return (
        f"{f'{row}: {lower_first(label)}' if row else label} is reported as {reported}, but the file's own values give "
        f"{shown(one.recomputed, 3)}. A difference of {shown(one.allowed, 2)} would pass."
    )


def _place(row: Row) -> str:
    depth = next((text for heading, text in row.items() if heading.endswith(("SAMP_TOP", "IDEN_DPTH"))), "")
    sample = " ".join(filter(None, row.key(["SAMP_TYPE", "SAMP_REF"])))
    return " · ".join(filter(None, [row.get("LOCA_ID", ""), depth, sample]))
