"""What undoing a load would do. The sheet's history holds its readings from just before and just after each."""

from dataclasses import dataclass
from typing import Any

from core.errors import WrongState
from labtests.models import Calculation, LabTest, Sheet, SourceFile
from labtests.queries.loading.losses import losses


@dataclass(frozen=True)
class KeptFile:
    source: SourceFile
    is_undone: bool
    can_be_undone: bool


@dataclass(frozen=True)
class Undoing:
    # The sheet as it was before the load.
    earlier: Sheet
    # The readings that the load changed, by their names at the top of the sheet. A grid goes back whole, since its
    # rows may have moved, and a series put back by its row's number could land on another specimen.
    names: set[str]
    # What was entered in those since the load, and would go with it.
    later_losses: list[str]


def undo_reason(source: SourceFile) -> str:
    """The reason in the sheet's history, by which the load is also known to be undone."""
    return f"Undid the loading of {source.name} (file {source.pk})."


def kept_files(sheet: LabTest | Calculation) -> list[KeptFile]:
    """Loads are undone from the latest back. One that changed nothing has no history entry, and nothing to undo."""
    sources = list(sheet.source_files.select_related("loaded_by"))
    if not sources:
        return []
    entries = dict(sheet.history.values_list("updated_at", "history_change_reason"))
    reasons = set(entries.values())
    standing = [one for one in sources if one.loaded_at in entries and undo_reason(one) not in reasons]
    return [KeptFile(one, undo_reason(one) in reasons, sheet.is_editable and one in standing[-1:]) for one in sources]


def plan_undo(sheet: LabTest | Calculation, source: SourceFile) -> Undoing:
    if not sheet.is_editable:
        raise WrongState("This sheet cannot be changed now, so its loads cannot be undone.")
    kept = next(one for one in kept_files(sheet) if one.source == source)
    if kept.is_undone:
        raise WrongState(f"The loading of {source.name} is undone already.")
    if not kept.can_be_undone:
        raise WrongState("Only the latest load that changed the sheet can be undone.")
    entry = sheet.history.filter(updated_at=source.loaded_at).earliest("version")
    earlier = sheet.history.filter(version__lt=entry.version).latest("version").instance.current
    before, after = earlier.readings, entry.instance.current_readings
    names = {name for name in {*before, *after} if before.get(name) != after.get(name)}
    return Undoing(earlier, names, losses(sheet, within(names, sheet.current_readings), after))


def within(names: set[str], by_path: dict[str, Any]) -> dict[str, Any]:
    return {path: value for path, value in by_path.items() if path.partition(".")[0] in names}
