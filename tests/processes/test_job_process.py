"""The child process in which the embedded server runs its long jobs."""

import os
import signal
from contextlib import closing, suppress
from pathlib import Path

import pytest

from tests.ags_files import constructed_ags
from tests.processes.conftest import Database
from tests.processes.installations import Installation, scratch_database, until
from tests.processes.scripts import Script

pytestmark = pytest.mark.processes

# What tells each kind of process by its command line.
JOB, TYPST = "--multiprocessing-fork", "typst/child.py"


def command_of(pid):
    """Empty once the process has ended."""
    with suppress(OSError):
        return Path(f"/proc/{pid}/cmdline").read_text(errors="replace")
    return ""


def child_of(parent, kind):
    def found():
        for folder in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if kind in command_of(folder.name) and f"\nPPid:\t{parent}\n" in (folder / "status").read_text():
                    return int(folder.name)
        return None

    return until(found, f"a child with {kind}")


def until_ended(*pids):
    until(lambda: not any(map(command_of, pids)), f"{pids} to end")


def on_starting(site, kind, statement):
    """Each process of this kind adds a line to the file that is returned, and runs the statement before all else."""
    starts = site.folder / "starts"
    starts.touch()
    site.variables["PYTHONPATH"] = str(site.folder)
    (site.folder / "sitecustomize.py").write_text(
        "import os, sys, time\n"
        f"if {kind!r} in ' '.join(sys.orig_argv):\n"
        f"    with open({str(starts)!r}, 'a') as file: print(os.getpid(), file=file)\n"
        f"    {statement}\n"
    )
    return starts


def hold_up(site, kind):
    """Processes of this kind wait as they start, until `let_go`."""
    return on_starting(site, kind, f"while not os.path.exists({str(site.folder / 'go')!r}): time.sleep(0.05)")


def let_go(site):
    (site.folder / "go").touch()


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    """The name of a database to copy, and the token of its technician."""
    with scratch_database() as url, closing(Installation(tmp_path_factory.mktemp("first"), DATABASE_URL=url)) as first:
        yield url.rpartition("/")[2], *first.tokens("technician")


@pytest.fixture
def site(migrated, tmp_path):
    template, token = migrated
    with (
        scratch_database(template) as url,
        closing(Installation(tmp_path, DATABASE_URL=url, SOILLAB_JOB_LOST_SECONDS="1")) as site,
    ):
        site.token, site.database = token, Database(url)
        yield site
        let_go(site)


def serve(site, program="soillab"):
    server, port = site.serve(program)
    return server, Script(port, site.token)


def start_a_report(script):
    project = script.new_project()
    script.submitted_test(project)
    return script.post("reports/", project=project)["id"]


@pytest.mark.parametrize("program", ["soillab", "python -m config.cli", "python manage.py"])
def test_a_long_job_runs_in_a_child_that_then_ends(site, program):
    hold_up(site, TYPST)
    server, script = serve(site, program)
    report = start_a_report(script)
    child = child_of(server.pid, JOB)
    child_of(child, TYPST)
    let_go(site)
    script.finished_report(report)
    until_ended(child)
    assert site.database.last_job() == ("done", 1)


def test_the_job_of_a_killed_child_is_started_again_and_takes_effect_once(site):
    server, script = serve(site)
    project, first = script.new_project(), child_of(server.pid, JOB)
    route = script.previewed_import(project, constructed_ags(boreholes=2, samples_each=5))
    until_ended(first)
    with site.database.holding_up_writes_to("labtests_historicallabtest"):  # its samples are written by then
        script.post(f"{route}commit/")
        site.database.until_held_up()
        os.kill(child_of(server.pid, JOB), signal.SIGKILL)
    script.awaits(route, "imported")
    assert (script.counts(project), site.database.last_job()) == ([2, 10, 10], ("done", 2))


def test_typst_does_not_outlive_a_killed_child(site):
    hold_up(site, TYPST)
    server, script = serve(site)
    start_a_report(script)
    child = child_of(server.pid, JOB)
    typst = child_of(child, TYPST)
    os.kill(child, signal.SIGKILL)
    until_ended(typst)


def test_an_idle_child_that_was_killed_is_replaced_at_no_cost_to_the_next_job(site):
    server, script = serve(site)
    child = child_of(server.pid, JOB)
    os.kill(child, signal.SIGKILL)
    until_ended(child)
    script.finished_report(start_a_report(script))
    assert site.database.last_job() == ("done", 1)


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT], ids=lambda ending: ending.name)
def test_the_child_and_its_typst_end_with_the_server(site, ending):
    hold_up(site, TYPST)
    server, script = serve(site)
    start_a_report(script)
    child = child_of(server.pid, JOB)
    typst = child_of(child, TYPST)
    # A terminal sends Ctrl+C to the whole process group.
    (os.killpg if ending == signal.SIGINT else os.kill)(server.pid, ending)
    assert server.status() == (0 if ending == signal.SIGINT else -ending)
    until_ended(child, typst)
    assert ("Traceback" in server.said, "ERROR" in server.said) == (False, False), server.said
    assert site.database.last_job() == ("running", 1)


def test_ctrl_c_is_quiet_while_the_child_is_still_loading(site):
    starts = hold_up(site, JOB)
    server, script = serve(site)
    script.new_project()
    child = int(until(starts.read_text, "the child to start"))
    server.send(signal.SIGINT)
    assert server.status() == 0
    let_go(site)
    until_ended(child)
    assert "Traceback" not in server.said


def test_ctrl_c_does_not_fail_a_certificate(site):
    """Its Typst is in the server's process group, and so is sent the signal too."""
    starts = hold_up(site, TYPST)
    server, script = serve(site)
    certificate = script.post("certificates/", test=script.submitted_test(script.new_project())["id"])
    os.kill(int(until(starts.read_text, "Typst to start")), signal.SIGINT)
    let_go(site)
    script.awaits(f"certificates/{certificate['id']}/", "done")
    assert "Traceback" not in server.said


def test_a_child_that_cannot_start_is_tried_only_for_a_job_which_then_fails(site):
    starts = on_starting(site, JOB, "os._exit(3)")
    server, script = serve(site)
    assert "interrupted 3 times" in script.awaits(f"reports/{start_a_report(script)}/", "failed")["error"]
    assert server.said.count("ended with status 3") == 3
    # One with the server, and for each attempt one to do it and one to wait for the next job.
    assert len(starts.read_text().split()) <= 1 + 3 * 2
