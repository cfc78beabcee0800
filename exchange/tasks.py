from collections.abc import Iterator
from contextlib import contextmanager

from core.errors import WrongState
from core.jobs import JobFailed, Run, job_task
from exchange.ags.document import Document
from exchange.ags.importing import Import, save_account
from exchange.ags.log import Log
from exchange.ags.reading import NotAgs
from exchange.models import AgsImport

_SHARE_FOR_READING = 0.2
# Writing is one transaction, whose progress nobody else could see.
_SHARE_FOR_PLANNING = 0.5


@job_task
def preview_ags(run: Run, *, import_id: int) -> None:
    with _opened(run, import_id) as (record, document, log):
        Import(record, document, log).preview(
            lambda share: run.progress(_SHARE_FOR_READING + share * (1 - _SHARE_FOR_READING))
        )
    with run.finishing():
        save_account(record)


@job_task
def import_ags(run: Run, *, import_id: int) -> None:
    """Plans afresh, since the project may have changed since the preview."""
    with _opened(run, import_id) as (record, document, log):
        work = Import(record, document, log)
        planning = work.planned(lambda share: run.progress(_SHARE_FOR_READING + share * _SHARE_FOR_PLANNING))
        with planning as planned, run.finishing():
            work.carry_out(planned)
            save_account(record)


@contextmanager
def _opened(run: Run, import_id: int) -> Iterator[tuple[AgsImport, Document, Log]]:
    record, log = AgsImport.objects.select_related("project").get(pk=import_id), Log()
    run.progress(0.05)
    try:
        with record.file.open("rb") as file:
            document = Document(file.read(), log)
        run.progress(_SHARE_FOR_READING)
        yield record, document, log
    except (NotAgs, WrongState) as error:
        raise JobFailed(str(error)) from error
