"""The `soillab` command: manage.py, with the database created and migrated as needed."""

import os
import sys
from datetime import date

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command, execute_from_command_line
from django.db import DatabaseError, connection
from django.utils import timezone

from config.environment import one_line
from core import schema
from core.backup.archive import NEWER, BackupError
from core.backup.saving import safety_copy
from core.health import doubts

_NEED_NO_DATABASE = {"help", "version", "--help", "-h", "--version", "check", "makemigrations"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    arguments = sys.argv[1:] or ["help"]
    command = "help" if {"--help", "-h"} & set(arguments) else arguments[0]
    try:
        django.setup()
        if command not in _NEED_NO_DATABASE:
            _prepare_for(command)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except DatabaseError as error:
        sys.exit(f"The database cannot be opened or brought up to date: {one_line(error)}")
    if command == "migrate":
        with schema.sole_right_to_change():
            _back_up_before_upgrading()
            execute_from_command_line(["soillab", *arguments])
    else:
        execute_from_command_line(["soillab", *arguments])


def _prepare_for(command: str) -> None:
    if not schema.applied() and command != "serve":  # which always warns
        doubts.warn()
    # These see to the tables themselves, and a backup is of the tables as they stand.
    if command in ("migrate", "restore", "backup"):
        return
    migrate_if_needed()
    from accounts import clock  # models cannot be imported before django.setup()

    timezone.activate(clock.time_zone())


def migrate_if_needed() -> None:
    if schema.applied() == schema.known():
        return
    with schema.sole_right_to_change():
        if schema.applied() != schema.known():  # unless another command did it while this one waited
            _back_up_before_upgrading()
            with schema.all_or_nothing():
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def _back_up_before_upgrading() -> None:
    applied, known = schema.applied(), schema.known()
    if applied - known:
        sys.exit(f"This database {NEWER}")
    if applied and applied != known and connection.vendor == "sqlite":
        try:
            # Named so that an upgrade that keeps failing and restarting does not fill the disk.
            copy = safety_copy(f"before-upgrade-{date.today()}-from-{len(applied)}")
        except BackupError as error:
            sys.exit(f"The database was not upgraded, since it must be backed up first. {error}")
        print(f"Upgrading the database. It was first backed up to {copy.path}.", file=sys.stderr)
        for fault in copy.faults:
            print(fault, file=sys.stderr)


if __name__ == "__main__":
    main()
