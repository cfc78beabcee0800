"""Symbols as HTML."""

from functools import lru_cache

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from labtests import symbols


@lru_cache(maxsize=4096)  # most are labels and formulas, which come back with every save
def marked(text: str) -> SafeString:
    """Text with its `ρ~d~` marks as subscripts and superscripts."""
    pieces = (f"<{tag}>{escape(run)}</{tag}>" if tag else escape(run) for run, tag in symbols.runs(text or ""))
    return mark_safe("".join(pieces))
