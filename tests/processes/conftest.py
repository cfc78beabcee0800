"""These tests need PostgreSQL at CI_POSTGRES and the redis-server command: `make test ARGS="-m processes"`."""

import signal
from contextlib import ExitStack, closing, contextmanager

import psycopg
import pytest

from tests.processes.installations import Installation, Production, scratch_database, until
from tests.processes.scripts import Script

_HELD_UP = "FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"


@pytest.fixture
def install(tmp_path_factory):
    """`install("sqlite")` or `install("postgresql")` gives an installation that has never been started."""
    with ExitStack() as stack:

        def new(kind):
            variables = {"DATABASE_URL": stack.enter_context(scratch_database())} if kind == "postgresql" else {}
            return stack.enter_context(closing(Installation(tmp_path_factory.mktemp(kind), **variables)))

        yield new


@pytest.fixture(scope="module")
def _production(tmp_path_factory):
    with scratch_database() as url, closing(Production(tmp_path_factory.mktemp("production"), url)) as site:
        site.up()
        tokens = site.tokens("technician", "checker", "manager")
        site.technician, site.checker, site.manager = (Script(site.port, token) for token in tokens)
        yield site


@pytest.fixture
def production(_production):
    _production.up()
    return _production


class Database:
    """The test's own view of PostgreSQL, by which it stops Soillab's processes at a known point."""

    def __init__(self, url):
        self._url = url

    def rows(self, query, *values):
        with psycopg.connect(self._url) as connection:
            return connection.execute(query, values).fetchall()

    @contextmanager
    def holding_up_writes_to(self, table):
        with psycopg.connect(self._url) as connection:
            connection.execute(f"LOCK TABLE {table} IN SHARE MODE")
            yield

    @contextmanager
    def holding_up_reads_of(self, table):
        with psycopg.connect(self._url) as connection:
            connection.execute(f"LOCK TABLE {table}")
            yield

    def until_held_up(self, count=1):
        until(lambda: len(self.rows(f"SELECT pid {_HELD_UP}")) >= count, f"{count} to be held up", every_s=0.1)

    def cut_off_those_held_up(self):
        self.rows(f"SELECT pg_terminate_backend(pid) {_HELD_UP}")

    def last_job(self):
        return self.rows("SELECT status, attempt FROM core_job ORDER BY id DESC LIMIT 1")[0]


@pytest.fixture
def database(production):
    return Database(production.database_url)


@pytest.fixture(autouse=True)
def ctrl_c_is_heard():
    """A shell's background job ignores SIGINT, and so would every server that it starts."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
