"""What the routes of tests and calculations share."""

from typing import Any

from django.db import models
from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import require
from accounts.models import Role
from accounts.viewsets import RecordViewSet
from core.api.lists import OnePage, Pages, one_page
from core.errors import Stale
from core.lists import whole_number
from labtests.api.filters import result_as_number
from labtests.api.pictures import PICTURE, PICTURE_PATH, PICTURES, ChartSerializer, picture
from labtests.api.sheet_shapes import OfferSerializer
from labtests.declaration.sizes import count_rows
from labtests.models import Sheet
from labtests.queries import display
from labtests.queries.offers import offers_to

MOST_ROWS_ON_A_PAGE = 300_000
IF_MATCH = OpenApiParameter("If-Match", str, "header", description="An `ETag`. If the record has changed since: 412.")


def seen_version(request: Request) -> int | None:
    tag = request.headers.get("If-Match", "*").strip()
    version = whole_number(tag.removeprefix("W/").strip('"'))
    if version is None and tag != "*":
        raise Stale("If-Match does not name a version of this record.")
    return version


class SheetPages(Pages):
    """A page of very long sheets ends early. Logged rows do not count, since a list gives only their reference."""

    def fill_page(self, candidates: models.QuerySet[Any], size: int) -> tuple[list[Any], bool]:
        page: list[Sheet] = []
        rows = 0
        for sheet in candidates.iterator(chunk_size=50):
            rows += count_rows(sheet.declaration.reading_fields, sheet.current_readings).typed
            if len(page) == size or (page and rows > MOST_ROWS_ON_A_PAGE):
                return page, True
            page.append(sheet)
        return page, False


@extend_schema_view(partial_update=extend_schema(parameters=[IF_MATCH]))
class SheetViewSet(RecordViewSet[Any]):
    pagination_class = SheetPages

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        if isinstance(getattr(response, "data", None), dict) and "version" in response.data:
            response["ETag"] = f'"{response.data["version"]}"'
        return super().finalize_response(request, response, *args, **kwargs)

    def sort_key(self, name: str) -> models.Expression | None:
        return result_as_number(name.removeprefix("results."))

    @extend_schema(responses=OfferSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=OnePage)
    def offers(self, request: Request, pk: str) -> Response:
        """What other tests can give to these readings through `take_from`: the latest 50 tests for each."""
        require(self.user, Role.TECHNICIAN)
        return one_page(offers_to(self.get_object()))

    @extend_schema(responses=ChartSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=OnePage)
    def charts(self, request: Request, pk: str) -> Response:
        """The charts that its page shows."""
        return one_page(ChartSerializer(display.charts(self.get_object()), many=True).data)

    @extend_schema(parameters=PICTURE_PATH, responses=PICTURES)
    @action(detail=True, url_path=f"charts/{PICTURE}")
    def chart(self, request: Request, pk: str, key: str, kind: str) -> HttpResponse:
        """One chart as a picture, in the project's units."""
        sheet = self.get_object()
        return picture(display.charts(sheet), key, kind, sheet.units)
