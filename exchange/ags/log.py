"""The account of an import: what became of every line of the file."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import partial
from typing import Literal, TypedDict

from core.numbers import spans

Outcome = Literal["new", "changed", "unchanged", "removed", "set-aside"]
OUTCOMES: tuple[Outcome, ...] = ("new", "changed", "unchanged", "removed", "set-aside")
Kind = Outcome | Literal["remark"]

_ORDER = ("set-aside", "removed", "changed", "remark", "new", "unchanged")
# Beyond this many different reasons of one kind in one group, the rest share an entry, which still lists their lines.
MOST_REASONS = 200


class Entry(TypedDict):
    kind: Kind
    group: str
    reason: str
    count: int
    lines: str


class Log:
    def __init__(self) -> None:
        self._outcomes: dict[tuple[str, int], tuple[Outcome, str]] = {}
        self._lines: dict[tuple[Kind, str, str], array[int]] = defaultdict(partial(array, "L"))
        self._reasons: Counter[tuple[Kind, str]] = Counter()

    def outcome(self, group: str, line: int, outcome: Outcome, reason: str = "") -> None:
        """A line's fate. Until `settle`, a later word on the same line replaces an earlier one."""
        self._outcomes[group, line] = outcome, reason

    def is_set_aside(self, group: str, line: int) -> bool:
        return (group, line) in self._outcomes and self._outcomes[group, line][0] == "set-aside"

    def removed(self, group: str, reason: str) -> None:
        self._add("removed", group, reason, 0)

    def remark(self, group: str, line: int, reason: str) -> None:
        """Something mended or worth knowing. Rows of earlier files have no line, and were remarked on then."""
        if line:
            self._add("remark", group, reason, line)

    def settle(self) -> None:
        """The outcomes so far are final, and can be kept in far less memory."""
        for (group, line), (outcome, reason) in self._outcomes.items():
            self._add(outcome, group, reason, line)
        self._outcomes = {}

    def extend(self, other: "Log") -> None:
        self.settle()
        other.settle()
        for (kind, group, reason), lines in other._lines.items():
            self._add(kind, group, reason, *lines)

    def _add(self, kind: Kind, group: str, reason: str, *lines: int) -> None:
        if (kind, group, reason) not in self._lines:
            self._reasons[kind, group] += 1
            reason = reason if self._reasons[kind, group] <= MOST_REASONS else "And more of the same kind."
        self._lines[kind, group, reason].extend(lines)

    def entries(self) -> list[Entry]:
        self.settle()
        found = [
            Entry(
                kind=kind,
                group=group,
                reason=reason,
                count=len(at if kind == "removed" else set(at)),
                lines=", ".join(spans(filter(None, at))),
            )
            for (kind, group, reason), at in self._lines.items()
        ]
        return sorted(found, key=lambda entry: _ORDER.index(entry["kind"]))


def by_group(entries: Iterable[Entry]) -> dict[str, Counter[str]]:
    """How many rows of each group met each outcome."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for entry in entries:
        if entry["kind"] != "remark":
            counts[entry["group"]][entry["kind"]] += entry["count"]
    return dict(sorted(counts.items()))
