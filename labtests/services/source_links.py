"""A sheet's links to the tests that it took values from, kept in its `sources` by the path of each reading."""

from collections.abc import Iterator, Mapping
from typing import Any, NotRequired, TypedDict

from core.errors import Invalid, WrongState
from labtests.declaration.notes import Problem, SheetWarning
from labtests.declaration.paths import look_up
from labtests.declaration.readings import Source, describe
from labtests.declaration.walking import beside, column_of, with_value
from labtests.methods import results_for
from labtests.models import Calculation, LabTest, Sheet, State
from labtests.queries.cells import value_in_words
from labtests.queries.offers import candidates_for, offers, sourced_cells, value_of


class Link(TypedDict):
    """`value` is None while the test has no such result."""

    test: int
    revision: int
    method: str
    sample: str
    result: str
    value: Any


class Choice(TypedDict):
    """`result` is needed only where a test offers several, as an oedometer does a cv for each increment."""

    test: int
    result: NotRequired[str]


def _link(sheet: Sheet, test: LabTest, result: str) -> Link:
    value = value_of(sheet, test, result)
    return Link(
        test=test.pk, revision=test.revision, method=test.method, sample=str(test.sample), result=result, value=value
    )


def test_ids(sheet: Sheet) -> set[int]:
    return {link["test"] for link in sheet.sources.values()}


def _linked_tests(sheet: Sheet) -> dict[int, LabTest]:
    tests = LabTest.objects.select_related("sample__borehole__project").defer("readings", "working")
    return tests.in_bulk(test_ids(sheet))


def choose(sheet: Sheet, choices: Mapping[str, Choice | None]) -> None:
    """Take each reading from the test chosen for it. None keeps the reading's value, as an assumption."""
    cells, links, readings = sourced_cells(sheet), dict(sheet.sources), sheet.readings
    wanted = {choice["test"] for choice in choices.values() if choice}
    allowed = {
        source: candidates_for(sheet, source).in_bulk(wanted)
        for source in {cells[path] for path in choices if path in cells}
    }
    for path, choice in choices.items():
        if path not in cells:
            known = ", ".join(cells) or "none"
            raise _refusal(path, f"“{path}” cannot be taken from a test. The readings here that can are: {known}.")
        if choice is None:
            links.pop(path, None)
            continue
        test = allowed[cells[path]].get(choice["test"])
        if test is None:
            raise _refusal(path, f"Test {choice['test']} is not {_what_would_do(sheet, cells[path])}.")
        if _draws_on(test, sheet):
            raise _refusal(path, f"Test {test.pk} itself takes values from this test, so it cannot lend it any.")
        links[path] = _link(sheet, test, _chosen_result(sheet, path, cells[path], test, choice.get("result", "")))
        readings = with_value(readings, path, links[path]["value"])
    sheet.sources, sheet.readings = links, readings


def _refusal(path: str, message: str) -> Invalid:
    return Invalid([Problem(field=f"take_from.{path}", message=message)])


def _what_would_do(sheet: Sheet, source: Source) -> str:
    methods = " or ".join(results_for(source))
    if isinstance(sheet, Calculation):
        return f"an approved or external {methods} test of this project"
    return f"a current {methods} test of this {'project' if source.anywhere else 'sample'}"


def _chosen_result(sheet: Sheet, path: str, source: Source, test: LabTest, asked: str) -> str:
    offered = [offer.result for offer in offers(sheet, source, [test])]
    # A classification also follows what a test does not say yet, such as that the soil is non-plastic.
    if sheet.declaration.from_tests:
        offered = [results_for(source)[test.method]]
    if not offered:
        raise _refusal(path, f"Test {test.pk} has no result for this reading.")
    if asked in offered or (not asked and len(offered) == 1):
        return asked or offered[0]
    raise _refusal(path, f"Say which `result` of test {test.pk} to take: {', '.join(offered)}.")


def _draws_on(test: LabTest, sheet: Sheet) -> bool:
    """Whether the test is the sheet, or takes a value from it through any number of others."""
    if not isinstance(sheet, LabTest):
        return False
    seen, reached = {test.pk}, [test.sources]
    while further := {link["test"] for links in reached for link in links.values()} - seen:
        seen |= further
        reached = list(LabTest.objects.filter(pk__in=further).values_list("sources", flat=True))
    return sheet.pk in seen


def surviving(sheet: Sheet, before: Any) -> dict[str, Link]:
    """The links that outlast an edit of the readings. Typing over a value ends its link, and moving a layer moves it."""
    after, cells = sheet.readings, sourced_cells(sheet)

    def likeness(old: str, new: str) -> tuple[bool, bool, bool]:
        was, now = look_up(before, beside(old, "")), look_up(after, beside(new, ""))
        name = look_up(was, "name")
        return was == now, bool(name) and name == look_up(now, "name"), old == new

    pairs = [
        (old, new)
        for old, link in sheet.sources.items()
        for new in cells
        if column_of(new) == column_of(old) and look_up(after, new) == link["value"] and any(likeness(old, new))
    ]
    moves: dict[str, str] = {}
    for old, new in sorted(pairs, key=lambda pair: likeness(*pair), reverse=True):
        if old not in moves and new not in moves.values():
            moves[old] = new
    return {new: sheet.sources[old] for old, new in moves.items()}


def follow(sheet: Sheet) -> list[SheetWarning]:
    """Bring a draft's linked readings up to date, and return the warnings that its links call for."""
    if not sheet.sources:
        return []
    tests, links, readings, warnings = _linked_tests(sheet), {}, sheet.readings, []
    for path, old in sheet.sources.items():
        link, doubt = _followed(sheet, old, tests.get(old["test"]))
        readings = with_value(readings, path, link["value"] if link else None)
        if link:
            links[path] = link
        if doubt:
            warnings.append(
                SheetWarning(code="source-withdrawn", field=path, message=f"{_place(sheet, path)}: {doubt}")
            )
    sheet.sources, sheet.readings = links, readings
    return warnings


def _followed(sheet: Sheet, link: Link, test: LabTest | None) -> tuple[Link | None, str]:
    """What a link becomes, and what is doubtful about it."""
    while test and test.superseded_by:
        test = test.superseded_by
    if isinstance(sheet, Calculation) and not (test and test.is_deliverable):
        # Blanking it could pass for a choice: a clay with no preconsolidation pressure is normally consolidated.
        fate = "under review" if test and test.is_under_review else "no longer approved"
        return link, f"test {link['test']}, which gave this value, is {fate}."
    if test is None or test.state == State.CANCELLED or (test.pk != link["test"] and _draws_on(test, sheet)):
        return None, ""
    now = _link(sheet, test, link["result"])
    if "." in link["result"] and now["value"] != link["value"]:  # the row of that number may now be another one
        return link, f"test {link['test']} has been revised or repeated. Choose the value again."
    is_missing = now["value"] is None and not sheet.declaration.from_tests
    return now, f"test {test.pk}, which is to give this value, has no such result at present." if is_missing else ""


def flags(test: LabTest) -> list[Problem]:
    """What has happened to the sources of a submitted or approved test since it took their values."""
    tests = _linked_tests(test)
    return [
        Problem(field=path, message=f"{_place(test, path)}: test {link['test']} {change}.")
        for path, link in test.current.sources.items()
        for change in _change(test, path, link, tests.get(link["test"]))
    ]


def _change(test: LabTest, path: str, link: Link, source: LabTest | None) -> Iterator[str]:
    now = value_of(test, source, link["result"]) if source else None
    if link["value"] is None and now is None:
        return
    if source is None or source.state == State.CANCELLED:
        yield "was cancelled"
    elif source.superseded_by_id:
        yield f"was superseded by test {source.superseded_by_id}"
    elif not source.is_released and source.revision != link["revision"]:
        yield "was reopened"
    elif now != link["value"]:
        was, new = (value_in_words(test, path, value) for value in (link["value"], now))
        yield "has changed" if was == new else f"now gives {new}, where this test used {was}"
    elif source.flagged:
        yield "is itself flagged"


def require_sound_sources(test: LabTest) -> None:
    """An approved result rests only on approved results."""
    if changes := flags(test):
        raise WrongState(f"{changes[0]['message']} Settle that test first, or return this one to be recalculated.")
    tests = _linked_tests(test)
    for path, link in test.current.sources.items():
        if link["value"] is not None and not tests[link["test"]].is_released:
            raise WrongState(f"{_place(test, path)} comes from test {link['test']}. Approve that one first.")


def _place(sheet: Sheet, path: str) -> str:
    return describe(sheet.declaration.reading_fields, path)
