from functools import cache
from zoneinfo import available_timezones

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from core.history import History


class Role(models.TextChoices):
    """In rising order: each staff role can do what the one before it can."""

    CLIENT = "client"
    TECHNICIAN = "technician"
    CHECKER = "checker"
    MANAGER = "manager"


class StandardFamily(models.TextChoices):
    ASTM = "astm", "ASTM and AASHTO"
    BS = "bs", "BS EN ISO 17892 and BS 1377"
    IS = "is", "IS 2720"


class User(AbstractBaseUser):
    username = models.CharField(
        max_length=150,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        error_messages={"unique": "That username is taken."},
    )
    name = models.CharField("full name", max_length=200, blank=True, help_text="As it should stand on reports.")
    email = models.EmailField(blank=True)
    role = models.CharField(max_length=12, choices=Role)
    is_active = models.BooleanField("may sign in", default=True)
    # The history leaves out the password, and records by this that it changed.
    password_changed_at = models.DateTimeField(null=True, blank=True, editable=False)
    last_disabled_at = models.DateTimeField(null=True, blank=True, editable=False)

    objects = BaseUserManager["User"]()
    history = History(excluded_fields=["password", "last_login"])

    USERNAME_FIELD = "username"
    REQUIRED_FIELDS = ["role"]

    class Meta:
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"), name="one_user_per_name", violation_error_message="That username is taken."
            )
        ]

    def __str__(self) -> str:
        return self.name or self.username

    def get_absolute_url(self) -> str:
        return reverse("user", args=[self.pk])

    def get_session_auth_hash(self) -> str:
        """Django ends a session when this changes. Enabling a user again must not revive their old sessions."""
        state = f"{super().get_session_auth_hash()} {self.last_disabled_at}"
        return salted_hmac("accounts.session", state, algorithm="sha256").hexdigest()

    def has_role(self, least: Role) -> bool:
        return Role.values.index(self.role) >= Role.values.index(least)

    @property
    def is_staff(self) -> bool:
        return self.has_role(Role.TECHNICIAN)

    @property
    def is_checker(self) -> bool:
        return self.has_role(Role.CHECKER)

    @property
    def is_manager(self) -> bool:
        return self.has_role(Role.MANAGER)


class ApiToken(models.Model):
    """Only a hash is kept, so a copy of the database opens no door."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100, help_text="What will use it.")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    revoked_at = models.DateTimeField(null=True, blank=True)

    history = History(excluded_fields=["digest"])

    def __str__(self) -> str:
        return self.name


class RememberedAnswer(models.Model):
    """The answer to a form, or to a POST with an `Idempotency-Key`, kept so that a repeat can be given it again."""

    # None for a form, which may sign its sender in or out.
    user = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="+")
    key = models.CharField(max_length=255)
    request_digest = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    headers = models.JSONField(default=dict)
    compressed_body = models.BinaryField(default=b"")
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "key"], name="one_answer_per_key"),
            models.UniqueConstraint(fields=["key"], condition=models.Q(user=None), name="one_answer_per_form"),
        ]

    def __str__(self) -> str:
        return self.key


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"Factory", "localtime"})


def known_time_zone(name: str) -> None:
    if name not in time_zones():
        raise ValidationError("This is not a known time zone. Give a name such as Europe/London or Asia/Kolkata.")


class Laboratory(models.Model):
    """The one laboratory that this installation serves."""

    class Paper(models.TextChoices):
        A4 = "a4", "A4"
        LETTER = "us-letter", "US Letter"

    name = models.CharField(max_length=200, default="Soil laboratory")
    address = models.TextField(max_length=500, blank=True)
    contact = models.CharField(max_length=200, blank=True, help_text="Telephone, email or website.")
    logo = models.FileField(upload_to="logos", blank=True)
    accreditation_note = models.TextField(max_length=500, blank=True, help_text="Printed on every certificate.")
    time_zone = models.CharField(max_length=64, default="UTC", validators=[known_time_zone])
    paper_size = models.CharField(max_length=12, choices=Paper, default=Paper.A4)
    standard = models.CharField("usual standard", max_length=4, choices=StandardFamily, default=StandardFamily.ASTM)
    allow_self_approval = models.BooleanField(
        "checkers may approve their own work",
        default=False,
        help_text="For a one-person laboratory. Each test approved this way says so.",
    )

    history = History()

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "Laboratory":
        return cls.objects.first() or cls(pk=1)
