"""Errors as the problem details of RFC 9457."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus

from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from django.http import HttpResponse, UnreadablePostError

from catalog import store
from catalog.description.rdf.rdfxml import InexpressibleError
from catalog.publish.responses import NoSuchModelError
from catalog.store.outages import diagnose_outage

from .schemas import Finding, Problem, json_response

MEDIA_TYPE = "application/problem+json"

# The first match wins, so subclasses come before their bases.
_STATUSES: dict[type[Exception], HTTPStatus] = {
    store.NotAllowedError: HTTPStatus.FORBIDDEN,
    store.StaleError: HTTPStatus.PRECONDITION_FAILED,
    store.MalformedError: HTTPStatus.UNPROCESSABLE_ENTITY,
    store.RefusedError: HTTPStatus.CONFLICT,
    InexpressibleError: HTTPStatus.NOT_ACCEPTABLE,
    RequestDataTooBig: HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
    SuspiciousOperation: HTTPStatus.BAD_REQUEST,
    UnreadablePostError: HTTPStatus.BAD_REQUEST,
}


class ProblemError(Exception):
    """An error that is answered as problem details."""

    def __init__(
        self,
        status: HTTPStatus,
        detail: str,
        *,
        errors: Sequence[Finding] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        self.status, self.errors, self.headers = status, errors, headers or {}

    @classmethod
    def of(cls, error: Exception) -> "ProblemError | None":
        """Return the problem for an exception, or None if the exception is a bug in Pressmark."""
        if isinstance(error, ProblemError):
            return error
        if isinstance(error, store.InvalidEditError):
            return cls(
                HTTPStatus.UNPROCESSABLE_ENTITY, str(error), errors=[*map(Finding.of, error.violations)]
            )
        if isinstance(error, NoSuchModelError):
            return cls(error.status, str(error))
        if outage := diagnose_outage(error):
            return cls(outage.status, str(outage))
        statuses = (status for cause, status in _STATUSES.items() if isinstance(error, cause))
        return next((cls(status, str(error)) for status in statuses), None)

    def to_response(self) -> HttpResponse:
        problem = Problem("about:blank", self.status.phrase, self.status.value, str(self), [*self.errors])
        return json_response(problem, self.status, self.headers, MEDIA_TYPE)


def unprocessable(detail: str) -> ProblemError:
    """Return the 422 problem for a body that parses but cannot be stored."""
    return ProblemError(HTTPStatus.UNPROCESSABLE_ENTITY, detail)
