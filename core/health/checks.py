"""The checks of database, storage and workers. Anyone may read what they say, so it names no path, host or secret."""

import logging
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass

from django.db import Error, connection

from core import faults, places
from core.health import workers
from core.models import Job

log = logging.getLogger(__name__)

PATIENCE_S = 3.0
DISK_SILENT = "The server's disk does not answer."


@dataclass(frozen=True)
class Check:
    name: str
    ok: bool
    message: str


class _Probe:
    """Looks from a thread, so that a part that hangs cannot hold up the answer.

    Callers share the look that is under way, so a hang costs one thread however often they ask.
    """

    def __init__(self, name: str, find_fault: Callable[[], str], *, sound: str, silent: str) -> None:
        self.name, self.find_fault, self.sound, self.silent = name, find_fault, sound, silent
        self._lock = threading.Lock()
        self._look: Future[str] | None = None

    def start(self) -> Future[str]:
        with self._lock:
            if self._look is None or self._look.done():
                self._look = Future()
                threading.Thread(target=self._run, args=[self._look], name=f"check-{self.name}", daemon=True).start()
            return self._look

    def outcome(self, look: Future[str]) -> Check:
        fault = look.result() if look.done() else self.silent
        return Check(self.name, not fault, fault or self.sound)

    def _run(self, look: Future[str]) -> None:
        try:
            look.set_result(self.find_fault())
        except Exception:
            log.exception("The check of the %s failed.", self.name)
            look.set_result("The check itself failed. The server's log has the details.")


def _database_fault() -> str:
    """It writes no row, since on SQLite that would wait for an import, which is no fault."""
    if loss := places.database_lost():
        return loss
    try:
        Job.objects.exists()
        if database := places.database_file():
            return faults.of_folder(database.parent) if os.access(database, os.W_OK) else faults.DATABASE_READ_ONLY
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SHOW transaction_read_only")
                return faults.DATABASE_READ_ONLY if cursor.fetchone() == ("on",) else ""
        return ""
    except Error as error:
        return faults.of_machine(error) or "The database's tables cannot be read. Has it been migrated?"
    finally:
        connection.close()


PROBES = [
    _Probe("database", _database_fault, sound="It answers, and takes writes.", silent=faults.DATABASE_AWAY),
    _Probe("storage", faults.of_data_folder, sound="Files can be stored.", silent=DISK_SILENT),
    _Probe("workers", workers.fault, sound="Short and long jobs have a worker.", silent="The workers do not answer."),
]


def run() -> list[Check]:
    looks = {probe: probe.start() for probe in PROBES}
    wait(looks.values(), PATIENCE_S)
    return [probe.outcome(look) for probe, look in looks.items()]
