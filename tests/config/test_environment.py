import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from config import connections, environment

ROOT = Path(__file__).parents[2]
HTTPS = {
    "SOILLAB_PRODUCTION": "true",
    "SOILLAB_BASE_URL": "https://lab.example.org",
    "SOILLAB_SECRET_KEY": "0123456789" * 5,
}


@pytest.fixture
def given(monkeypatch, tmp_path):
    for name in list(os.environ):
        if name.startswith(("SOILLAB", "DATABASE", "DJANGO", "REDIS")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("SOILLAB_DATA_DIR", str(tmp_path))

    def set_variables(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)

    return set_variables


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SOILLAB_PRODUCTION", "ture"),
        ("SOILLAB_DEBUG", "flase"),
        ("SOILLAB_DATA_DIR", __file__),
        ("SOILLAB_DATA_DIR", "~no-such-user/data"),
        ("SOILLAB_BASE_URL", "https://[lab"),
        ("SOILLAB_BASE_URL", "https://lab:80a"),
        ("SOILLAB_PROXY_COUNT", "-1"),
        ("SOILLAB_HSTS_SECONDS", "1y"),
        ("SOILLAB_REQUESTS_PER_MINUTE", "10,000"),
        ("SOILLAB_JOB_LOST_SECONDS", "9" * 30),
        ("SOILLAB_LOG_LEVEL", "very\nloud"),
        ("WEB_CONCURRENCY", "0"),
        ("DATABASE_URL", "postgress://lab:hunter2@127.0.0.1/lab"),
        ("DATABASE_URL", "postgres://lab:hunter2@127.0.0.1:port/lab"),
        ("DATABASE_URL", "postgres://lab:hunter2@127.0.0.1"),
        ("DATABASE_URL", "lab"),
        ("REDIS_URL", "127.0.0.1:6379"),
        ("REDIS_URL", "redis://:hunter2@127.0.0.1:port/0"),
        ("REDIS_URL", "redis://127.0.0.1/zero"),
    ],
)
def test_a_mistyped_setting_is_named_in_one_line(given, capsys, name, value):
    given(**{name: value})
    with pytest.raises(SystemExit, match="1"):
        environment.read()
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith(f"{name} must be")
    assert "hunter2" not in line


@pytest.mark.parametrize(
    "command",
    [
        "-m config.cli check",
        "manage.py check",
        "-m gunicorn --config python:config.gunicorn --bind 127.0.0.1:0",
        "-m celery --app config worker",
    ],
)
def test_every_program_stops_with_that_line_alone(given, command):
    given(SOILLAB_JOB_LOST_SECONDS="3o")
    ended = subprocess.run([sys.executable, *command.split()], cwd=ROOT, capture_output=True, text=True, timeout=100)
    [line] = (ended.stdout + ended.stderr).splitlines()
    assert (ended.returncode, line.split()[0]) == (1, "SOILLAB_JOB_LOST_SECONDS")


@pytest.mark.parametrize("program", ["-m config.cli", "manage.py"])
def test_a_database_that_cannot_be_opened_is_one_line_too(given, tmp_path, program):
    given(DATABASE_URL=f"sqlite:///{tmp_path}/mistyped/lab.sqlite3")
    ended = subprocess.run([sys.executable, *program.split(), "migrate"], cwd=ROOT, capture_output=True, text=True)
    [line] = ended.stderr.splitlines()
    assert line.startswith("The database cannot be")


def test_the_usual_spellings_are_taken(given):
    given(SOILLAB_DEBUG="On", SOILLAB_PRODUCTION="0", SOILLAB_LOG_LEVEL="info", SOILLAB_PROXY_COUNT="")
    given(SOILLAB_ALLOWED_HOSTS="a.example, .b.example,[::1]", REDIS_URL="rediss://:pw@127.0.0.1?ssl_cert_reqs=none")
    read = environment.read()
    assert (read.debug, read.production, read.log_level, read.proxy_count) == (True, False, "INFO", 0)
    assert (read.allowed_hosts, environment.doubts()) == (["a.example", ".b.example", "[::1]"], [])


def test_a_variable_without_effect_is_doubted(given):
    given(SOILLAB_DATADIR="/srv/lab", SOILLAB_CHROMIUM="chromium", SOILLAB_ALLOWED_HOSTS="https://lab.example.org")
    name, host = environment.doubts()
    assert name == "SOILLAB_DATADIR is not a setting, and is ignored. Is SOILLAB_DATA_DIR meant?"
    assert "“https://lab.example.org” matches nothing" in host


@pytest.mark.parametrize(
    ("seconds", "age", "preload"), [("", 31_536_000, True), ("31535999", 31_535_999, False), ("0", 0, False)]
)
def test_preloading_is_asked_for_only_with_an_age_of_a_year(given, seconds, age, preload):
    given(**HTTPS, SOILLAB_HSTS_SECONDS=seconds)
    settings = runpy.run_path(str(ROOT / "config" / "settings.py"))
    assert (settings["SECURE_HSTS_SECONDS"], settings["SECURE_HSTS_PRELOAD"]) == (age, preload)


def test_compose_builds_the_image_once_and_never_pulls_it_for_a_worker():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    ours = {name: one for name, one in services.items() if one["image"] == "soillab"}
    assert {name: ("build" in one, one.get("pull_policy")) for name, one in ours.items()} == {
        "web": (True, None),
        "worker": (False, "never"),
        "long-worker": (False, "never"),
    }


def test_windows_is_given_fewer_connections_than_its_select_takes(monkeypatch):
    with monkeypatch.context() as windows:
        windows.delattr("select.poll")
        windows.setattr("sys.platform", "win32")
        most = connections.make_room()
    assert 300 < most < 512
