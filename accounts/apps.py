from typing import Any

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.utils import timezone


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        from accounts.clock import laboratory_time
        from core import jobs, storage

        jobs.surroundings.append(laboratory_time)
        storage.named_by_hash.add("logos")
        # Takes the place of Django's receiver of this id, whose save() would add an empty entry to the history.
        user_logged_in.connect(_note_sign_in, dispatch_uid="update_last_login")


def _note_sign_in(user: Any, **_: Any) -> None:
    user.last_login = timezone.now()
    user._meta.default_manager.filter(pk=user.pk).update(last_login=user.last_login)
