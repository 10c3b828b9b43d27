"""The OpenAPI document, laid out for a page that needs no script."""

from dataclasses import dataclass

from .openapi import Json


@dataclass(frozen=True, slots=True)
class Row:
    name: str
    type: str
    description: str
    shape: str = ""
    """The name of the JSON object that it holds."""


@dataclass(frozen=True, slots=True)
class Operation:
    id: str
    method: str
    path: str
    summary: str
    description: str
    parameters: list[Row]
    takes: list[str]
    example: list[str]
    answers: list[Row]


@dataclass(frozen=True, slots=True)
class Shape:
    name: str
    description: str
    members: list[Row]


@dataclass(frozen=True, slots=True)
class Reference:
    description: str
    base_url: str
    operations: list[Operation]
    shapes: list[Shape]


def of(document: Json) -> Reference:
    operations = [
        _operation(method, path, said, item["parameters"])
        for path, item in document["paths"].items()
        for method, said in item.items()
        if method != "parameters"
    ]
    shapes = [
        Shape(name, schema["description"], [_member(*each) for each in schema["properties"].items()])
        for name, schema in document["components"]["schemas"].items()
        if "properties" in schema
    ]
    return Reference(document["info"]["description"], document["servers"][0]["url"], operations, shapes)


def _operation(method: str, path: str, said: Json, shared: list[Json]) -> Operation:
    content = said.get("requestBody", {}).get("content", {})
    return Operation(
        id=said["operationId"],
        method=method.upper(),
        path=path,
        summary=said["summary"],
        description=said["description"],
        parameters=list(map(_parameter, shared + said["parameters"])),
        takes=list(content),
        example=[line for each in content.values() for line in each.get("example", "").splitlines()],
        answers=[_answer(*each) for each in said["responses"].items()],
    )


def _parameter(said: Json) -> Row:
    schema, words = said["schema"], [said["description"]]
    if "enum" in schema:
        words.append(f"One of: {', '.join(schema['enum'])}.")
    if "default" in schema:
        words.append(f"From {schema['minimum']} to {schema['maximum']}; {schema['default']} by default.")
    return Row(said["name"], said["in"], " ".join(words))


def _answer(status: str, said: Json) -> Row:
    content = said.get("content", {})
    shape = next((_shape(each["schema"]) for each in content.values()), "")
    headers = f" Headers: {', '.join(said['headers'])}." if said.get("headers") else ""
    return Row(status, "" if shape else ", ".join(content), said["description"] + headers, shape)


def _member(name: str, schema: Json) -> Row:
    if items := schema.get("items"):
        return Row(name, "list of", schema.get("description", ""), _shape(items))
    types = " or ".join(
        each.get("format") or each.get("type", "string") for each in schema.get("anyOf", [schema])
    )
    return Row(name, types, schema.get("description", ""))


def _shape(schema: Json) -> str:
    return str(schema.get("$ref", "")).rpartition("/")[2]
