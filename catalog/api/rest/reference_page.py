"""The OpenAPI document, laid out for a page that needs no script."""

from dataclasses import dataclass

from .openapi import Json


@dataclass(frozen=True, slots=True)
class TableRow:
    """A row in a table of parameters, responses or members."""

    name: str
    type: str
    description: str
    shape: str = ""
    """The name of the JSON object that it holds."""


@dataclass(frozen=True, slots=True)
class Operation:
    """One method on one path."""

    id: str
    method: str
    path: str
    summary: str
    description: str
    parameters: list[TableRow]
    request_types: list[str]
    example: list[str]
    responses: list[TableRow]


@dataclass(frozen=True, slots=True)
class JsonObject:
    """A JSON object that responses contain."""

    name: str
    description: str
    members: list[TableRow]


@dataclass(frozen=True, slots=True)
class ApiReference:
    """All that the reference page shows."""

    description: str
    base_url: str
    operations: list[Operation]
    shapes: list[JsonObject]


def build_reference(document: Json) -> ApiReference:
    """Lay an OpenAPI document out for the reference page."""
    operations = [
        _operation(method, path, spec, item["parameters"])
        for path, item in document["paths"].items()
        for method, spec in item.items()
        if method != "parameters"
    ]
    shapes = [
        JsonObject(name, schema["description"], [_member(*each) for each in schema["properties"].items()])
        for name, schema in document["components"]["schemas"].items()
        if "properties" in schema
    ]
    return ApiReference(document["info"]["description"], document["servers"][0]["url"], operations, shapes)


def _operation(method: str, path: str, spec: Json, shared: list[Json]) -> Operation:
    content = spec.get("requestBody", {}).get("content", {})
    return Operation(
        id=spec["operationId"],
        method=method.upper(),
        path=path,
        summary=spec["summary"],
        description=spec["description"],
        parameters=list(map(_parameter, shared + spec["parameters"])),
        request_types=list(content),
        example=[line for each in content.values() for line in each.get("example", "").splitlines()],
        responses=[_response(*each) for each in spec["responses"].items()],
    )


def _parameter(spec: Json) -> TableRow:
    schema, words = spec["schema"], [spec["description"]]
    if "enum" in schema:
        words.append(f"One of: {', '.join(schema['enum'])}.")
    if "default" in schema:
        words.append(f"From {schema['minimum']} to {schema['maximum']}; {schema['default']} by default.")
    return TableRow(spec["name"], spec["in"], " ".join(words))


def _response(status: str, spec: Json) -> TableRow:
    content = spec.get("content", {})
    shape = next((_schema_name(each["schema"]) for each in content.values()), "")
    headers = f" Headers: {', '.join(spec['headers'])}." if spec.get("headers") else ""
    return TableRow(status, "" if shape else ", ".join(content), spec["description"] + headers, shape)


def _member(name: str, schema: Json) -> TableRow:
    if items := schema.get("items"):
        return TableRow(name, "list of", schema.get("description", ""), _schema_name(items))
    types = " or ".join(
        each.get("format") or each.get("type", "string") for each in schema.get("anyOf", [schema])
    )
    return TableRow(name, types, schema.get("description", ""))


def _schema_name(schema: Json) -> str:
    return str(schema.get("$ref", "")).rpartition("/")[2]
