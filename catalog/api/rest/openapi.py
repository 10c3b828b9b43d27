"""The OpenAPI document. Its schemas come from the types that parse queries and serialise responses."""

from importlib.metadata import version
from typing import Annotated, Any

import msgspec
from django.conf import settings
from msgspec import Meta, Struct

from catalog.description import Kind
from catalog.description.kinds import RECORD_ID_PATTERN
from catalog.publish.output_models import RDF_MODELS
from vocab.namespaces import BF

from . import problem_details
from .pagination import ListQuery
from .request_body import MEDIA_TYPES
from .schemas import Page, Problem, Saved

Json = dict[str, Any]

_SCHEMAS = "#/components/schemas/{name}"
_EXAMPLE = f"""@prefix bf: <{BF}> .

<#work> a bf:Work, bf:Text ;
    bf:title [ a bf:Title ; bf:mainTitle "Walden"@en ] .
<#instance> a bf:Instance ; bf:instanceOf <#work> ;
    bf:title [ a bf:Title ; bf:mainTitle "Walden"@en ] .
<#item> a bf:Item ; bf:itemOf <#instance> .
"""
_ERRORS = {
    400: "The query or the body cannot be read.",
    401: "A token is needed, or the one that was sent no longer works.",
    403: "The token's owner may not change this.",
    404: "There is no such record.",
    406: "It is not available in that syntax or model.",
    409: "The record has been merged into another, or is an Agent that records still name.",
    410: "The record has been deleted.",
    411: "The body came without a Content-Length.",
    412: "Somebody else saved first. Read the record again.",
    413: "The body is too large.",
    415: "The Content-Type is not that of an RDF syntax.",
    422: "The body breaks a rule of the profile, or does not describe this record.",
    428: "If-Match is missing.",
}
_BODY_ERRORS = (400, 411, 413, 415, 422)
_WRITE_ERRORS = (401, 403, 404, 409, 410, 412, 428)
_HEADERS = {
    "ETag": "The record's revision, for If-Match.",
    "Location": "The record's URL.",
    "Content-Profile": "The model that the answer is in.",
}


class CreateQuery(Struct):
    """The query parameters of a POST."""

    team: Annotated[
        int, Meta(ge=1, le=2**31, description="The number of the team to own them. By default, your first.")
    ] = 0


class ReadQuery(Struct):
    """The query parameters for reading one record."""

    model: Annotated[
        str, Meta(pattern=f"^({'|'.join(RDF_MODELS)})$", description=f"{' or '.join(RDF_MODELS)}.")
    ] = ""


def build_document() -> Json:
    _, schemas = msgspec.json.schema_components([Page, Saved, Problem], ref_template=_SCHEMAS)
    kind = _parameter("kind", "path", "The kind of record.", enum=[each.plural for each in Kind])
    record = _parameter("id", "path", "The last part of the record's URL.", pattern=f"^{RECORD_ID_PATTERN}$")
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Pressmark API",
            "version": version("pressmark"),
            "description": "Read, create, replace and delete records as RDF, in bibliotek-o or BIBFRAME, "
            "with the same permissions and validation as the forms.",
        },
        "servers": [{"url": settings.BASE_URL}],
        "security": [{"token": []}],
        "paths": {
            "/api/{kind}": {"parameters": [kind], "get": _list(), "post": _create()},
            "/api/{kind}/{id}": {
                "parameters": [kind, record],
                "get": _read(),
                "put": _replace(),
                "delete": _delete(),
            },
        },
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _list() -> Json:
    return {
        "operationId": "list",
        "summary": "List records",
        "description": "Oldest first. Follow “next” to the end. No record is missed or repeated "
        "because of edits and deletions made meanwhile.",
        "security": _read_security(),
        "parameters": _query_parameters(ListQuery),
        "responses": {"200": _response("A page of records.", _json_content(Page))}
        | _error_responses(400, 401, 404),
    }


def _create() -> Json:
    made = _response("The new records, with their URLs.", _json_content(Saved), "Location", "ETag")
    first = {"kind": "$request.path.kind", "id": "$response.body#/records/0/id"}
    unchanged = first | {"If-Match": "$response.header.ETag"}
    made["links"] = {
        name: {"operationId": name, "parameters": parameters}
        for name, parameters in (("read", first), ("replace", unchanged), ("delete", unchanged))
    }
    return {
        "operationId": "create",
        "summary": "Create records",
        "description": "The body describes a record of this kind, in either model. It may bring others, "
        "such as a Work's Instances, Items and Agents. All are stored, or none.",
        "parameters": _query_parameters(CreateQuery),
        "requestBody": _request_body(_EXAMPLE),
        "responses": {"201": made} | _error_responses(401, 403, 404, *_BODY_ERRORS),
    }


def _read() -> Json:
    merged = _response(
        "It has been merged into another.", _json_content(Problem, problem_details.MEDIA_TYPE), "Location"
    )
    return {
        "operationId": "read",
        "summary": "Read a record",
        "description": "Accept chooses the syntax. The model is chosen by “model”, or else by "
        "Accept-Profile, or else is the site's default.",
        "security": _read_security(),
        "parameters": _query_parameters(ReadQuery),
        "responses": {
            "200": _response("The record.", _rdf_content(), "ETag", "Content-Profile"),
            "301": merged,
        }
        | _error_responses(400, 401, 404, 406, 410),
    }


def _replace() -> Json:
    return {
        "operationId": "replace",
        "summary": "Replace a record",
        "description": "Send back what you read, with your changes, in either model. If there are none, "
        "no revision is made. What the body says of other records is not stored.",
        "parameters": [_if_match()],
        "requestBody": _request_body(),
        "responses": {"200": _response("The record as it now stands.", _json_content(Saved), "ETag")}
        | _error_responses(*_BODY_ERRORS, *_WRITE_ERRORS),
    }


def _delete() -> Json:
    return {
        "operationId": "delete",
        "summary": "Delete a record",
        "description": "The Instances and Items that would be left with nothing above them go too. "
        "A cataloguer can bring them back from Deleted records.",
        "parameters": [_if_match()],
        "responses": {"204": {"description": "Deleted."}} | _error_responses(*_WRITE_ERRORS),
    }


def _read_security() -> list[Json]:
    return [{"token": []}] if settings.PRIVATE else [{}, {"token": []}]


def _parameter(name: str, place: str, description: str, **schema: object) -> Json:
    schema = {"type": "string"} | schema
    return {
        "name": name,
        "in": place,
        "required": place != "query",
        "description": description,
        "schema": schema,
    }


def _if_match() -> Json:
    return _parameter(
        "If-Match", "header", "The ETag that you read, with its quotes.", minLength=1, examples=['"1"']
    )


def _query_parameters(struct: type[Struct]) -> list[Json]:
    fields = msgspec.json.schema(struct)["$defs"][struct.__name__]["properties"]
    for schema in fields.values():
        # An empty default only stands for a parameter that was left out.
        if not schema["default"]:
            del schema["default"]
    return [_parameter(name, "query", **schema) for name, schema in fields.items()]


def _json_content(struct: type[Struct], media_type: str = "application/json") -> Json:
    return {media_type: {"schema": {"$ref": _SCHEMAS.format(name=struct.__name__)}}}


def _rdf_content() -> Json:
    """Describe RDF content only loosely, since JSON Schema cannot say what is well-formed RDF."""
    return {
        each: {"schema": {"type": ["object", "array"] if each.endswith("json") else "string"}}
        for each in MEDIA_TYPES
    }


def _request_body(example: str = "") -> Json:
    content = _rdf_content()
    if example:
        content["text/turtle"]["example"] = example
    return {"required": True, "content": content}


def _response(description: str, content: Json, *headers: str) -> Json:
    header_objects = {
        name: {"description": _HEADERS[name], "required": True, "schema": {"type": "string"}}
        for name in headers
    }
    return {"description": description, "content": content, "headers": header_objects}


def _error_responses(*statuses: int) -> Json:
    return {
        str(each): _response(_ERRORS[each], _json_content(Problem, problem_details.MEDIA_TYPE))
        for each in sorted(statuses)
    }
