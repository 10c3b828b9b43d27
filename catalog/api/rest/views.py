"""The REST API's views."""

from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.cache import patch_vary_headers
from django.utils.http import parse_etags

from accounts.access import is_from_a_browser
from accounts.models import Team, User
from catalog import store
from catalog.description import Kind
from catalog.models import Record
from catalog.models.merges import get_survivor
from catalog.models.record import get_editable_teams
from catalog.publish.negotiation import negotiate
from catalog.publish.responses import SYNTAXES_BY_MEDIA_TYPE, choose_model
from vocab import cache

from . import openapi, reference_page
from .base_view import ApiView
from .create import build_new_records
from .openapi import CreateQuery, ReadQuery
from .pagination import ListQuery, get_page
from .problem_details import ProblemError
from .replace import build_replacement
from .request_body import parse_body
from .save import save
from .schemas import Finding, Saved, Summary, build_api_url, build_etag, json_response


class RecordsView(ApiView):
    """The records of one kind: list them, or create some."""

    def get(self, request: HttpRequest, kind: Kind) -> HttpResponse:
        page = get_page(kind, self.parse_query(ListQuery))
        return json_response(page, headers={"Link": f'<{page.next}>; rel="next"'} if page.next else {})

    def post(self, request: HttpRequest, kind: Kind) -> HttpResponse:
        user, vocabulary = self.require_writer(), cache.current()
        team = _choose_team(user, self.parse_query(CreateQuery))
        body = parse_body(request)
        edits, ignored = build_new_records(kind, body, vocabulary)
        records, warnings = save(edits, user, team, vocabulary)
        saved = Saved(
            list(map(Summary.of, records)), True, [*map(Finding, body.repairs), *ignored, *warnings]
        )
        return json_response(
            saved, HTTPStatus.CREATED, {"Location": build_api_url(records[0]), "ETag": build_etag(records[0])}
        )


class RecordView(ApiView):
    """One record: read, replace or delete it."""

    def get(self, request: HttpRequest, kind: Kind, record_id: str) -> HttpResponse:
        record = self._get_live(kind, record_id)
        self.parse_query(ReadQuery)
        model = choose_model(request)
        if not (media_type := negotiate(request.headers.get("Accept", ""), SYNTAXES_BY_MEDIA_TYPE)):
            raise ProblemError(
                HTTPStatus.NOT_ACCEPTABLE, f"Available as: {', '.join(SYNTAXES_BY_MEDIA_TYPE)}."
            )
        response = HttpResponse(
            SYNTAXES_BY_MEDIA_TYPE[media_type].write(model.published(record, cache.current())),
            content_type=f"{media_type}; charset=utf-8",
            headers={"ETag": build_etag(record), "Content-Profile": f"<{model.profile}>"},
        )
        patch_vary_headers(response, ["Accept", "Accept-Profile"])
        return response

    def put(self, request: HttpRequest, kind: Kind, record_id: str) -> HttpResponse:
        user, vocabulary = self.require_writer(), cache.current()
        record = self._get_for_write(kind, record_id, user)
        body = parse_body(request, record.get_absolute_url())
        description, ignored = build_replacement(record, body, vocabulary)
        edit = store.RecordEdit(
            record.id, kind, description or record.description, record.revision, base=record.description
        )
        changed, warnings = save([edit], user, record.team, vocabulary)
        records = changed or [record]
        warnings = [*map(Finding, body.repairs), *ignored, *warnings]
        saved = Saved(list(map(Summary.of, records)), bool(changed), warnings)
        return json_response(saved, headers={"ETag": build_etag(records[0])})

    def delete(self, request: HttpRequest, kind: Kind, record_id: str) -> HttpResponse:
        user = self.require_writer()
        record = self._get_for_write(kind, record_id, user)
        store.delete(record, record.revision, by=user)
        response = HttpResponse(status=HTTPStatus.NO_CONTENT)
        del response["Content-Type"]
        return response

    def _get_live(self, kind: Kind, record_id: str) -> Record:
        record = Record.objects.filter(pk=record_id, kind=kind).first()
        if record is None:
            raise ProblemError(HTTPStatus.NOT_FOUND, f"There is no {kind.label} {record_id}.")
        if survivor := get_survivor(record):
            # A write that was redirected would overwrite or delete a record that its sender has not seen.
            reads = self.request.method in {"GET", "HEAD"}
            query = self.request.GET.urlencode()
            raise ProblemError(
                HTTPStatus.MOVED_PERMANENTLY if reads else HTTPStatus.CONFLICT,
                f"This {kind.label} has been merged into {build_api_url(survivor)}.",
                headers={"Location": f"{build_api_url(survivor)}?{query}".removesuffix("?")},
            )
        if record.deleted:
            raise ProblemError(
                HTTPStatus.GONE, f"This {kind.label} was deleted on {record.modified:%Y-%m-%d}."
            )
        return record

    def _get_for_write(self, kind: Kind, record_id: str, user: User) -> Record:
        """Return the record, after checking permission and If-Match.

        The store checks all this again, under its lock. Checking here avoids parsing a body in vain.
        """
        record = self._get_live(kind, record_id)
        if record.team not in get_editable_teams(user):
            detail = f"This {kind.label} belongs to {record.team}, and only that team can change it."
            raise ProblemError(HTTPStatus.FORBIDDEN, detail)
        if not (condition := self.request.headers.get("If-Match", "").strip()):
            detail = "Send If-Match with the ETag that you read, so that nobody's work is overwritten."
            raise ProblemError(HTTPStatus.PRECONDITION_REQUIRED, detail)
        # A proxy that compresses answers marks their ETags as weak.
        if {"*", build_etag(record)}.isdisjoint(each.removeprefix("W/") for each in parse_etags(condition)):
            detail = f"If-Match does not name this {kind.label}'s ETag, {build_etag(record)}. Read it again."
            raise ProblemError(HTTPStatus.PRECONDITION_FAILED, detail)
        return record


class OpenApiView(ApiView):
    """The OpenAPI document."""

    def get(self, request: HttpRequest) -> HttpResponse:
        return json_response(openapi.build_document())


class ReferencePageView(ApiView):
    """The API's reference page, for people."""

    def render_problem(self, problem: ProblemError) -> HttpResponseBase:
        if problem.status == HTTPStatus.UNAUTHORIZED and is_from_a_browser(self.request):
            return redirect_to_login(self.request.get_full_path())
        return super().render_problem(problem)

    def get(self, request: HttpRequest) -> HttpResponse:
        return render(
            request, "api/rest/page.html", {"api": reference_page.build_reference(openapi.build_document())}
        )


class NotFoundView(ApiView):
    """The 404 problem for any other address under /api/."""

    http_method_names = []

    def http_method_not_allowed(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        detail = f"There is nothing at this address. {settings.BASE_URL}/api/ lists the routes."
        raise ProblemError(HTTPStatus.NOT_FOUND, detail)


def _choose_team(user: User, owner: CreateQuery) -> Team:
    """Return the team to own new records: the one named, or else the first that the form would offer."""
    teams = get_editable_teams(user)
    if team := teams.filter(pk=owner.team).first() if owner.team else user.teams.first() or teams.first():
        return team
    choices = ", ".join(f"{team.pk} ({team})" for team in teams) or "none yet; ask an administrator"
    raise ProblemError(HTTPStatus.FORBIDDEN, f"A new record needs a team that you catalogue for: {choices}.")
