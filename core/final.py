"""Rows that are written once, and never changed or deleted."""

from typing import Any, NoReturn

from django.db import models


class HistoryIsFinal(Exception):
    def __init__(self) -> None:
        super().__init__("History and approvals cannot be changed or deleted.")


class FinalRows(models.QuerySet[Any]):
    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise HistoryIsFinal

    update = bulk_update = delete = _refuse

    def bulk_create(self, *args: Any, **kwargs: Any) -> Any:
        if kwargs.get("update_conflicts"):
            raise HistoryIsFinal
        return super().bulk_create(*args, **kwargs)


class FinalRow(models.Model):
    objects = FinalRows.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk is not None:
            raise HistoryIsFinal
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise HistoryIsFinal
