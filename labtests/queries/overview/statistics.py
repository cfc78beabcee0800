"""Count, mean, range and standard deviation of each result, stratum by stratum."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, geometric_mean, stdev

from labtests import symbols
from labtests.declaration import Quantity, figures, places
from labtests.declaration.results import Result
from labtests.queries.overview.site import Finding, Site
from labtests.queries.overview.summary import Column


@dataclass(frozen=True)
class Statistic:
    """Values are in stored units, and `printed` has the four of them in the project's.

    `left_out` counts the results that are not numbers, by what they say: non-plastic is not zero, nor a refusal N = 50.
    """

    key: str
    test: str
    label: str
    symbol: str
    unit: str
    count: int
    provisional: int
    under_review: int
    left_out: dict[str, int]
    is_geometric: bool
    mean: float | None
    minimum: float | None
    maximum: float | None
    standard_deviation: float | None
    printed: list[str]

    @property
    def note(self) -> str:
        notes = [f"Not counted: {count} {what}" for what, count in self.left_out.items()]
        notes += [f"Provisional: {self.provisional}"] if self.provisional else []
        notes += [f"Under review: {self.under_review}"] if self.under_review else []
        notes += ["Geometric mean"] if self.is_geometric and self.count > 1 else []
        return ". ".join(notes)


def statistics_of(site: Site, columns: Sequence[Column], *, with_spt: bool = True) -> dict[str, list[Statistic]]:
    """By stratum, from the top down. Each test counts once."""
    grouped: defaultdict[tuple[str, str], list[Finding]] = defaultdict(list)
    for finding in site.findings:
        grouped[finding.position.stratum, finding.test.method].append(finding)
    found = {}
    for stratum in site.stratum_names:
        lines = [
            line
            for column in columns
            if column.result.precision
            for line in _of_column(site, column, grouped[stratum, column.method.key])
        ]
        if lines := [*lines, *(_of_spt(site, stratum) if with_spt else ())]:
            found[stratum] = lines
    return found


def _of_column(site: Site, column: Column, findings: Sequence[Finding]) -> Iterator[Statistic]:
    result = column.result
    given = [
        (one, None, "from an impossible test") if one.is_impossible else (one, one.number(result.name), text)
        for one in findings
        if (text := column.text(one))
    ]
    if not given:
        return
    counted = sorted(((value, text) for _, value, text in given if value is not None), key=lambda pair: pair[0])
    values = [value for value, _ in counted]
    # Permeabilities spread over powers of ten, so that their plain mean is little but the largest of them.
    is_geometric = result.quantity is Quantity.PERMEABILITY and bool(values) and values[0] > 0

    def write(value: float, declared: Result = result) -> str:
        return symbols.powers_of_ten(declared.write(value, site.standard, site.project.units) or "").replace("-", "−")

    mean, deviation = _spread(values, is_geometric)
    # The ends of the range, and a mean of one, are printed as their own tests print them.
    ends = [counted[0][1], counted[-1][1]] if counted else ["", ""]
    caveats = Counter(finding.test.caveat for finding, value, _ in given if value is not None)
    yield Statistic(
        key=column.key,
        test=column.method.title,
        label=result.label,
        symbol=result.symbol,
        unit=column.unit,
        count=len(values),
        provisional=caveats["provisional"],
        under_review=caveats["under review"],
        left_out=dict(Counter(symbols.plain(text) for _, value, text in given if value is None)),
        is_geometric=is_geometric,
        mean=mean,
        minimum=min(values, default=None),
        maximum=max(values, default=None),
        standard_deviation=deviation,
        printed=[
            ends[0] if mean is None or ends[0] == ends[1] else write(mean),
            *ends,
            "" if deviation is None else write(deviation, replace(result, precision=figures(2))),
        ],
    )


def _of_spt(site: Site, stratum: str) -> Iterator[Statistic]:
    driven = [value.n_value for value, position in site.spt_values if position.stratum == stratum]
    if not driven:
        return
    values = [n for n in driven if n is not None]
    mean, deviation = _spread(values)
    low, high = min(values, default=None), max(values, default=None)
    yield Statistic(
        key="spt.n_value",
        test="Standard penetration test",
        label="Blow count, uncorrected",
        symbol="N",
        unit="",
        count=len(values),
        provisional=0,
        under_review=0,
        left_out={"without an N value": driven.count(None)} if None in driven else {},
        is_geometric=False,
        mean=mean,
        minimum=low,
        maximum=high,
        standard_deviation=deviation,
        printed=[
            "" if value is None else precision(value, site.standard, 1)
            for value, precision in ((mean, places(0)), (low, places(0)), (high, places(0)), (deviation, figures(2)))
        ],
    )


def _spread(values: Sequence[float], is_geometric: bool = False) -> tuple[float | None, float | None]:
    """The mean, and the standard deviation of a sample (n − 1). A geometric mean has none."""
    if is_geometric:
        return geometric_mean(values), None
    return fmean(values) if values else None, stdev(values) if len(values) > 1 else None
