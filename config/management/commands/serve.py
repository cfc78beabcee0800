import os
import shlex
import socket
import sys
from argparse import ArgumentParser
from typing import Any

import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command

from accounts import links, services
from config import connections
from config.celery import start_worker_threads
from config.threads import Threads
from config.wsgi import application
from core import jobs, places

LOOPBACK = ("127.0.0.1", "localhost", "::1")
EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Serve the pages, the API and the background jobs together."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 opens Soillab to the laboratory's network")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--demo", action="store_true", help="load the demo project and its accounts")

    def handle(self, *args: Any, host: str, port: int, demo: bool, **options: Any) -> None:
        try:
            server: Any = waitress.create_server(
                application,
                host=host,
                port=port,
                _dispatcher=Threads(),
                ident="Soillab",
                connection_limit=connections.make_room(),
                asyncore_use_poll=True,
                # The settings decide whether a proxy's headers are believed.
                clear_untrusted_proxy_headers=False,
            )
        except (OSError, ValueError, OverflowError) as error:
            raise CommandError(f"Cannot listen on {host} port {port}: {error}. Try another --port.") from error
        name = socket.gethostname() if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        address = f"http://{name}:{getattr(server, 'effective_port', port)}"
        settings.BASE_URL = settings.BASE_URL or address
        if host not in LOOPBACK:
            settings.ALLOWED_HOSTS = [
                "*"
            ]  # tablets reach this machine by whatever name or number their network gives it

        places.watch_write_ahead_log()
        if demo:
            call_command("load_demo", stdout=self.stdout)
        if not settings.REDIS_URL:
            jobs.resend_lost(all_unfinished=True)
        start_worker_threads()
        self.stdout.write(f"Soillab is at {address}/ and keeps its data in {settings.DATA_DIR}. Ctrl+C stops it.")
        self._say_how_to_sign_in()
        self.stdout.flush()
        server.run()  # until Ctrl+C
        # Python's own exit would end the job process and wait for it, while a worker thread was starting another.
        os._exit(0)

    def _say_how_to_sign_in(self) -> None:
        if not services.managers_who_can_sign_in().exists():
            self.stdout.write("No manager can sign in yet. This link makes the first one's account, and works once:")
            self.stdout.write(f"  {settings.BASE_URL}{links.first_manager_path()}")
        command = "soillab" if sys.argv[0].endswith(("soillab", "soillab.exe")) else f"{sys.executable} -m config.cli"
        if os.environ.get("SOILLAB_DATA_DIR") and os.name == "posix":
            command = f"SOILLAB_DATA_DIR={shlex.quote(str(settings.DATA_DIR))} {command}"
        self.stdout.write(f"Lost a password? A manager can reset it, or run here: {command} changepassword NAME")
