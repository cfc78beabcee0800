"""Which parts of a calculation a person typed, and which an earlier fill from a borehole put there."""

from itertools import takewhile

from labtests.models import Calculation

# Starts the reason of a fill's history entry.
FILLED_FROM = "Filled from "


def has_typed_title(calculation: Calculation) -> bool:
    return bool(calculation.title) and not _was_filled(calculation, "title")


def has_typed_water_table(calculation: Calculation) -> bool:
    is_entered = calculation.current_readings.get("water_table_m") is not None
    return is_entered and not _was_filled(calculation, "readings__water_table_m")


def _was_filled(calculation: Calculation, field: str) -> bool:
    """Whether the change that gave the field its present value was a fill."""
    entries = list(calculation.history.order_by("-version").values_list(field, "history_change_reason"))
    reasons = [reason or "" for _, reason in takewhile(lambda entry: entry[0] == entries[0][0], entries)]
    return bool(reasons) and reasons[-1].startswith(FILLED_FROM)
