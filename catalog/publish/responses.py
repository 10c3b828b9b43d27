"""HTTP responses for linked-data resources: negotiation, Link headers, ETags and CORS."""

from collections.abc import Callable, Iterator
from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.cache import (
    get_conditional_response,
    patch_cache_control,
    patch_vary_headers,
    set_response_etag,
)

from catalog.description import Description
from catalog.description.rdf.rdfxml import InexpressibleError
from catalog.description.rdf.syntaxes import SYNTAXES, Syntax

from .negotiation import HTML, negotiate, negotiate_profile
from .output_models import RDF_MODELS, RdfModel, get_default_model

SYNTAXES_BY_MEDIA_TYPE = {syntax.media_type: syntax for syntax in SYNTAXES.values()}


class NoSuchModelError(Exception):
    """The request asks for a model or profile that is not offered."""

    def __init__(self, message: str, status: HTTPStatus) -> None:
        super().__init__(message)
        self.status = status


def negotiate_response(
    request: HttpRequest,
    path: str,
    suffix: str | None,
    *,
    page: Callable[[], HttpResponse],
    graph: Callable[[], Description],
    model: RdfModel | None = None,
) -> HttpResponse:
    """Respond with a resource's HTML page or its RDF, whichever the suffix or the Accept header asks for.

    `model` is the one that was chosen, for a resource that comes in several.
    """
    media_type = choose_media_type(request, suffix)
    if media_type is None:
        response = text_response(
            f"Available as: {', '.join([HTML, *SYNTAXES_BY_MEDIA_TYPE])}.", HTTPStatus.NOT_ACCEPTABLE
        )
    elif media_type == HTML:
        response = page()
    else:
        response = _rdf_response(graph(), SYNTAXES_BY_MEDIA_TYPE[media_type])
    url = settings.BASE_URL + path
    links = [
        f'<{url}>; rel="canonical"',
        *_alternate_links(url, model),
        *filter(None, [response.get("Link")]),
    ]
    if model and response.status_code == HTTPStatus.OK:
        response["Content-Profile"] = f"<{model.profile}>"
        links.append(f'<{model.profile}>; rel="profile"')
    response["Link"] = ", ".join(links)
    return add_public_headers(request, response)


def _alternate_links(url: str, chosen: RdfModel | None) -> Iterator[str]:
    models = [(each.query, f'; profile="{each.profile}"') for each in RDF_MODELS.values()]
    for query, profile in models if chosen else [("", "")]:
        for syntax in SYNTAXES.values():
            yield f'<{url}.{syntax.suffix}{query}>; rel="alternate"; type="{syntax.media_type}"{profile}'


def choose_model(request: HttpRequest) -> RdfModel:
    """Return the model that ``?model=`` or Accept-Profile asks for, or else the site's default."""
    if name := request.GET.get("model", "").strip():
        if name.lower() not in RDF_MODELS:
            message = f"There is no model “{name}”. Ask for one of: {', '.join(RDF_MODELS)}."
            raise NoSuchModelError(message, HTTPStatus.BAD_REQUEST)
        return RDF_MODELS[name.lower()]
    if accepted := request.headers.get("Accept-Profile", "").strip():
        by_profile = {model.profile: model for model in RDF_MODELS.values()}
        if not (profile := negotiate_profile(accepted, by_profile)):
            message = f"Available in the profiles: {', '.join(f'<{each}>' for each in by_profile)}."
            raise NoSuchModelError(message, HTTPStatus.NOT_ACCEPTABLE)
        return by_profile[profile]
    return get_default_model()


def choose_media_type(request: HttpRequest, suffix: str | None) -> str | None:
    """Return the media type that the suffix or the Accept header asks for; None if it is not offered."""
    if suffix:
        return SYNTAXES[suffix].media_type
    return negotiate(request.headers.get("Accept", ""), [HTML, *SYNTAXES_BY_MEDIA_TYPE])


def add_public_headers(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    """Add CORS and revalidation headers to a response, or return a 304 if the client's copy is current.

    The ETag is a digest of the body, so it also changes when a linked record does.
    """
    patch_vary_headers(response, ["Accept", "Accept-Profile"])
    patch_cache_control(response, no_cache=True)
    if response.status_code == HTTPStatus.OK:
        set_response_etag(response)
        response = get_conditional_response(request, response["ETag"], response=response) or response
    response["Access-Control-Allow-Origin"] = "*"
    response["Access-Control-Expose-Headers"] = "Content-Profile, ETag, Link"
    return response


def preflight_response(request: HttpRequest) -> HttpResponse:
    """Respond to a CORS preflight request for a read-only resource."""
    headers = {
        "Allow": "GET, HEAD, OPTIONS",
        "Access-Control-Allow-Methods": "GET, HEAD, OPTIONS",
        "Access-Control-Allow-Headers": "Accept, Accept-Profile, If-None-Match",
    }
    return add_public_headers(request, HttpResponse(status=HTTPStatus.NO_CONTENT, headers=headers))


def text_response(message: str, status: HTTPStatus) -> HttpResponse:
    return HttpResponse(f"{message}\n", status=status, content_type="text/plain; charset=utf-8")


def _rdf_response(graph: Description, syntax: Syntax) -> HttpResponse:
    try:
        return HttpResponse(syntax.write(graph), content_type=f"{syntax.media_type}; charset=utf-8")
    except InexpressibleError as error:
        return text_response(str(error), HTTPStatus.NOT_ACCEPTABLE)
