"""The real settings, in processes of their own."""

import os
import re
import secrets
import socket
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path

import pytest

PRODUCTION = {
    "SOILLAB_PRODUCTION": "true",
    "SOILLAB_BASE_URL": "https://lab.example.org",
    "SOILLAB_SECRET_KEY": secrets.token_hex(32),
}


@pytest.fixture
def start(tmp_path):
    started = []

    def soillab(*arguments, **variables):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("DJANGO", "DATABASE"))}
        process = subprocess.Popen(
            [sys.executable, "-m", "config.cli", *arguments],
            cwd=Path(__file__).parents[2],
            env={**inherited, **PRODUCTION, "SOILLAB_DATA_DIR": str(tmp_path), **variables},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        started.append(process)
        return process

    yield soillab
    for process in started:
        with process:
            process.kill()


def test_the_deployment_check_is_clean(start):
    assert "no issues (0 silenced)" in start("check", "--deploy").stdout.read()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SOILLAB_SECRET_KEY", ""),
        ("SOILLAB_SECRET_KEY", "change me"),
        ("SOILLAB_SECRET_KEY", "ab" * 40),
        ("SOILLAB_BASE_URL", "lab.example.org"),
    ],
)
def test_production_refuses_to_start_on_unsound_settings(start, name, value):
    process = start("check", **{name: value})
    assert name in process.stdout.read()
    assert process.wait() == 1


def test_a_new_installation_behind_a_proxy(start):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server, said = start("serve", "--port", str(port)), ""
    for line in server.stdout:
        said += line
        if "changepassword" in line:
            break
    link = re.search(r"https://lab\.example\.org(/first-manager/\S+)", said)[1]

    def get(path, **headers):
        connection = HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("GET", path, headers=headers)
        with connection.getresponse() as answer:
            connection.close()
            return answer

    assert get("/healthz").status == 200
    assert get("/readyz").status == 200
    assert "WARNING [-] soillab.setup DATABASE_URL is not set" in said
    assert get("/sign-in/").headers["Location"] == "https://lab.example.org/sign-in/"
    page = get(link, **{"X-Forwarded-Proto": "https", "Host": "lab.example.org"})
    assert page.status == 200
    assert "Secure" in page.headers["Set-Cookie"]
    assert page.headers["Strict-Transport-Security"] == "max-age=31536000; includeSubDomains; preload"
