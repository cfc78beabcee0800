"""Soillab in processes of its own, on loopback ports that the system picks."""

import os
import re
import secrets
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psycopg
import yaml

ROOT = Path(__file__).parents[2]
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
PATIENCE_S = 180
POSTGRES = os.environ.get("CI_POSTGRES", "postgres://postgres@127.0.0.1")
# As pip writes it.
_ENTRY_POINT = f"""#!/usr/bin/env python
import sys
sys.path.insert(0, {str(ROOT)!r})
from config.cli import main
if __name__ == "__main__":
    sys.exit(main())
"""


def until(condition, what, every_s=0.03):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(every_s)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def scratch_database(template="template1"):
    name = f"soillab_scratch_{secrets.token_hex(6)}"
    with psycopg.connect(f"{POSTGRES}/postgres", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield f"{POSTGRES}/{name}"
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Process:
    """A shell command at the head of a process group of its own, so that its children end with it, as in a container."""

    set_apart = {"start_new_session": True}

    def __init__(self, command, variables, log):
        self._log = log
        with log.open("w") as output:
            self._popen = subprocess.Popen(
                command, shell=True, cwd=ROOT, env=variables, stdout=output, stderr=output, **self.set_apart
            )

    @property
    def pid(self):
        return self._popen.pid

    @property
    def said(self):
        return self._log.read_text()

    @property
    def is_alive(self):
        return self._popen.poll() is None

    def says(self, pattern):
        def found():
            was_alive, match = self.is_alive, re.search(pattern, self.said)
            assert match or was_alive, self.said
            return match

        return until(found, f"“{pattern}” in {self._log}")

    def status(self):
        return self._popen.wait(PATIENCE_S)

    def send(self, number):
        os.killpg(self._popen.pid, number)

    def kill(self):
        if self.is_alive:
            self.send(signal.SIGKILL)
            self._popen.wait()


class Installation:
    """The embedded default, unless its variables say otherwise."""

    def __init__(self, folder, **variables):
        self.folder, self.data, self._started = folder, folder / "data", []
        command = folder / "soillab"
        command.write_text(_ENTRY_POINT)
        command.chmod(0o700)
        self.variables = {
            **{
                name: value
                for name, value in os.environ.items()
                if not name.startswith(("DJANGO", "DATABASE", "SOILLAB"))
            },
            "PATH": os.pathsep.join([str(folder), str(Path(sys.executable).parent), os.environ["PATH"]]),
            "PYTHONUNBUFFERED": "1",
            "SOILLAB_DATA_DIR": str(self.data),
            "SOILLAB_JOB_LOST_SECONDS": "4",
            **variables,
        }

    def start(self, command):
        self._started.append(Process(command, self.variables, self.folder / f"{len(self._started)}.log"))
        return self._started[-1]

    def run(self, command):
        process = self.start(command)
        assert process.status() == 0, process.said
        return process.said

    def tokens(self, *roles):
        """Make an account for each role, by commands that all start together."""
        commands = [self.start(f"soillab adduser {role} --role {role} --print-token") for role in roles]
        assert not any(command.status() for command in commands), [command.said for command in commands]
        return [command.said.split()[-1] for command in commands]

    def session(self, username):
        """Sign an account in, and give its session's key."""
        code = (
            "from django.test import Client; from accounts.models import User; client = Client();"
            f"client.force_login(User.objects.get(username='{username}')); print(client.session.session_key)"
        )
        return self.run(f'soillab shell --no-imports --command "{code}"').split()[-1]

    def serve(self, program="soillab"):
        server = self.start(f"exec {program} serve --port 0")
        return server, int(server.says(r"Soillab is at http://127.0.0.1:(\d+)/")[1])

    def redis_command(self, port):
        """This Redis keeps nothing on disk, so its messages die with it."""
        return f"redis-server --bind 127.0.0.1 --port {port} --save '' --dir '{self.folder}'"

    def close(self):
        for process in self._started:
            process.kill()


class Production(Installation):
    """The services of docker-compose.yml, by their commands there, with the variables that the image sets."""

    def __init__(self, folder, database_url):
        self.port, self.database_url, self.services, self._redis_port = free_port(), database_url, {}, free_port()
        super().__init__(
            folder,
            SOILLAB_PRODUCTION="true",
            SOILLAB_SECRET_KEY=secrets.token_hex(32),
            SOILLAB_BASE_URL=f"http://127.0.0.1:{self.port}",
            DATABASE_URL=database_url,
            REDIS_URL=f"redis://127.0.0.1:{self._redis_port}/0",
            GUNICORN_CMD_ARGS=f"--bind 127.0.0.1:{self.port}",
            XDG_RUNTIME_DIR=str(folder),
        )

    def up(self):
        """Start whatever is not running, each once those that it depends on are ready."""
        self._bring_up({"redis": self.redis_command(self._redis_port)}, "Ready to accept connections")
        self._bring_up({"web": COMPOSE["web"]["command"]}, "Listening at")
        self._bring_up({name: COMPOSE[name]["command"] for name in ("worker", "long-worker")}, r"\[queues\]")

    def _bring_up(self, commands, ready):
        for name, command in commands.items():
            if name not in self.services or not self.services[name].is_alive:
                self.services[name] = self.start(command)
        for name in commands:
            self.services[name].says(ready)
