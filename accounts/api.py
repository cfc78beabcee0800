from typing import Any

from django.contrib.auth import update_session_auth_hash
from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import path, reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from accounts import links, logos, services
from accounts.idempotency import ResponseWithSecret
from accounts.models import ApiToken, Laboratory, Role, User
from accounts.viewsets import RecordViewSet, SignedInView
from core.api.serializers import RecordSerializer, Strict, validated
from core.health import status as health

_ONCE = "It is shown this once: a replayed answer has null."


def _password(**options: Any) -> serializers.CharField:
    return serializers.CharField(write_only=True, trim_whitespace=False, max_length=1000, **options)


class UserSerializer(RecordSerializer[User]):
    has_password = serializers.BooleanField(source="has_usable_password", read_only=True)

    class Meta:
        model = User
        fields = ["id", "username", "name", "email", "role", "is_active", "has_password"]
        extra_kwargs = {"is_active": {"default": True}}  # a form that leaves it out does not mean false


class NewUserSerializer(UserSerializer):
    password = _password(required=False, help_text="Leave it out to get a `link` instead.")

    class Meta(UserSerializer.Meta):
        fields = [*UserSerializer.Meta.fields, "password"]


class UserWithLinkSerializer(UserSerializer):
    link = serializers.URLField(read_only=True, allow_null=True, help_text=f"Where they choose a password. {_ONCE}")

    class Meta(UserSerializer.Meta):
        fields = [*UserSerializer.Meta.fields, "link"]


class ResetPasswordSerializer(Strict):
    password = _password(required=False, help_text="Leave it out to get a `link` instead.")


class ChangePasswordSerializer(Strict):
    current_password = _password()
    password = _password()


class TokenSerializer(RecordSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "created_at", "revoked_at"]
        read_only_fields = ["created_at", "revoked_at"]


class UserViewSet(RecordViewSet[User]):
    """Users. Staff read them, and a manager changes them. None is deleted: set `is_active` to false."""

    queryset = User.objects.all()
    serializer_class = UserSerializer
    read_role, write_role = Role.TECHNICIAN, Role.MANAGER
    filterset_fields = ["username", "role", "is_active"]
    search_fields = ["username", "name", "email"]
    ordering_fields = ("username", "name", "role")

    @extend_schema(request=NewUserSerializer, responses={201: UserWithLinkSerializer})
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self._with_link(services.create_user(by=self.user, **validated(NewUserSerializer, request.data)), 201)

    def change(self, record: User, changes: dict[str, Any]) -> User:
        return services.update_user(record, by=self.user, **changes)

    @extend_schema(request=ResetPasswordSerializer, responses=UserWithLinkSerializer)
    @action(detail=True, methods=["post"], url_path="reset-password")
    def reset_password(self, request: Request, pk: str) -> Response:
        """End the user's password and sessions, and lift any lock on their signing in."""
        user, given = self.get_object(), validated(ResetPasswordSerializer, request.data)
        return self._with_link(services.reset_password(user, by=self.user, **given), 200)

    @extend_schema(responses=TokenSerializer(many=True), filters=False)
    @action(detail=True, read_role=Role.MANAGER)
    def tokens(self, request: Request, pk: str) -> Response:
        """The user's API tokens, without their secrets. For managers."""
        tokens: Any = self.get_object().tokens.order_by("id")
        page: Any = self.paginate_queryset(tokens)
        return self.get_paginated_response(TokenSerializer(page, many=True).data)

    def _with_link(self, user: User, status: int) -> Response:
        link = links.password_link(self.request, user) if user.is_active and not user.has_usable_password() else None
        return ResponseWithSecret({**UserSerializer(user).data, "link": link}, status, secret_field="link")


class MeView(SignedInView):
    @extend_schema(responses=UserSerializer)
    def get(self, request: Request) -> Response:
        """Whose token or session this is."""
        return Response(UserSerializer(self.user).data)


class MyPasswordView(SignedInView):
    write_role = Role.CLIENT

    @extend_schema(request=ChangePasswordSerializer, responses=UserSerializer)
    def post(self, request: Request) -> Response:
        """Change your password. Your other sessions end, and your tokens stay."""
        given = validated(ChangePasswordSerializer, request.data)
        user = services.change_password(self.user, request=request._request, **given)
        if request.auth is None:
            update_session_auth_hash(request._request, user)
        return Response(UserSerializer(user).data)


class TokenWithSecretSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, allow_null=True, help_text=f"For `Authorization: Token …`. {_ONCE}")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class TokenViewSet(mixins.DestroyModelMixin, RecordViewSet[ApiToken]):
    """Your own API tokens. DELETE revokes one, which then stays in the list with its `revoked_at`."""

    queryset = ApiToken.objects.all()
    serializer_class = TokenSerializer
    write_role = Role.CLIENT
    filterset_fields = {"revoked_at": ["isnull"]}
    search_fields = ["name"]
    ordering_fields = ("name", "created_at")

    def get_queryset(self) -> QuerySet[ApiToken]:
        return super().get_queryset().filter(user__pk=self.request.user.pk or 0)

    @extend_schema(responses={201: TokenWithSecretSerializer})
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        token, secret = services.create_token(user=self.user, **validated(TokenSerializer, request.data))
        return ResponseWithSecret({**TokenSerializer(token).data, "token": secret}, 201, secret_field="token")

    def change(self, record: ApiToken, changes: dict[str, Any]) -> ApiToken:
        return services.rename_token(record, by=self.user, name=changes.get("name", record.name))

    def perform_destroy(self, instance: ApiToken) -> None:
        services.revoke_token(instance, by=self.user)


class LaboratorySerializer(RecordSerializer[Laboratory]):
    logo = serializers.SerializerMethodField(help_text="The path of its picture. It is changed there.")

    class Meta:
        model = Laboratory
        fields = [
            "id", "name", "address", "contact", "logo", "accreditation_note", "time_zone", "paper_size", "standard",
            "allow_self_approval",
        ]  # fmt: skip

    def get_logo(self, laboratory: Laboratory) -> str | None:
        return reverse("api:laboratory-logo") if laboratory.logo else None


class LogoSerializer(Strict):
    logo = serializers.FileField(help_text=f"A PNG or JPEG of up to {logos.LARGEST_MB} MB.")


@extend_schema(responses=LaboratorySerializer)
class LaboratoryView(SignedInView):
    """The laboratory's own details, which a manager changes."""

    write_role = Role.MANAGER

    def get(self, request: Request) -> Response:
        return Response(LaboratorySerializer(Laboratory.current()).data)

    @extend_schema(request=LaboratorySerializer)
    def patch(self, request: Request) -> Response:
        given = LaboratorySerializer(Laboratory.current(), request.data, partial=True)
        given.is_valid(raise_exception=True)
        return Response(LaboratorySerializer(services.update_laboratory(by=self.user, **given.validated_data)).data)


class LogoView(SignedInView):
    """The logo on the laboratory's reports."""

    write_role = Role.MANAGER
    parser_classes = [MultiPartParser]

    @extend_schema(
        responses={(200, "image/png"): OpenApiTypes.BINARY, (200, "image/jpeg"): OpenApiTypes.BINARY, 404: None}
    )
    def get(self, request: Request) -> FileResponse:
        return logos.response()

    @extend_schema(request=LogoSerializer, responses=LaboratorySerializer)
    def post(self, request: Request) -> Response:
        laboratory = services.update_laboratory(by=self.user, **validated(LogoSerializer, request.data))
        return Response(LaboratorySerializer(laboratory).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request) -> Response:
        services.update_laboratory(by=self.user, logo=None)
        return Response(status=204)


class ServerCheckSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(help_text="`database`, `storage` or `workers`.")
    ok = serializers.BooleanField()
    message = serializers.CharField()


class ServerStatusSerializer(serializers.Serializer[Any]):
    ready = serializers.BooleanField(help_text="Whether every check passed, as `/readyz` would say.")
    checks = ServerCheckSerializer(many=True)
    last_backup_at = serializers.DateTimeField(allow_null=True)
    last_backup_age_s = serializers.IntegerField(allow_null=True)
    backup_is_due = serializers.BooleanField(help_text="There has been none for a week.")
    warnings = serializers.ListField(child=serializers.CharField(), help_text="Little room, or missing files.")
    setup_doubts = serializers.ListField(
        child=serializers.CharField(), help_text="What the server warned of at its start."
    )


class StatusView(SignedInView):
    read_role = write_role = Role.MANAGER

    @extend_schema(responses=ServerStatusSerializer)
    def get(self, request: Request) -> Response:
        """The checks of database, storage and workers, and the last backup. For managers. A failed check is still a 200."""
        return Response(ServerStatusSerializer(health.current()).data)


router = SimpleRouter()
router.register("users", UserViewSet)
router.register("tokens", TokenViewSet, basename="token")

single_records = [
    path("me/", MeView.as_view(), name="me"),
    path("me/password/", MyPasswordView.as_view(), name="my-password"),
    path("laboratory/", LaboratoryView.as_view(), name="laboratory"),
    path("laboratory/logo/", LogoView.as_view(), name="laboratory-logo"),
    path("laboratory/status/", StatusView.as_view(), name="laboratory-status"),
]
