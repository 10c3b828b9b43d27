"""Inferring what a DCTAP table omits: which shapes are records, and how the form shows each row."""

import re
from collections import defaultdict

from django.utils.text import capfirst, slugify

from catalog.description import Kind
from catalog.description.kinds import find_kind
from vocab.builtin import builtin
from vocab.namespaces import BF, BIB, FOAF, RDF, RDFS
from vocab.terms import readable_name

from .cells import Cells, DctapRow, RowParser, TableError, fold_keyword, parse_iri, split_cell
from .fields import (
    ANY_PART,
    LIST_CONSTRAINTS,
    OTHER,
    RECORD_SHAPES,
    RESERVED_NAMES,
    TEXT_BOXES,
    Constraint,
    NodeType,
    Widget,
)

Shapes = dict[str, list[DctapRow]]

_BUILT_IN = "The built-in profile’s row"
_FIRST_SECTION = "Description"
_COPIED_COLUMNS = ("widget", "lookup", "default", "display", "valueShape", "valueDataType", "marc", "note")
_CONSTRAINT_COLUMNS = ("valueConstraint", "valueConstraintType")
# No record can be named, placed or annotated without fields for these.
_ESSENTIAL = frozenset({BIB.hasPreferredTitle, FOAF.name, BF.instanceOf, BF.itemOf})


def complete_rows(rows: list[DctapRow], built_in: list[Cells], errors: list[TableError]) -> list[DctapRow]:
    """Give every row a widget, a name and a section, and add the built-in rows that the table needs."""
    standard = _group_by_shape(
        [DctapRow(f"{_BUILT_IN} {each['shapeID']}.{each['field']}", each) for each in built_in]
    )
    uploaded = _rename_shapes(_group_by_shape(rows))
    if rows and not uploaded.keys() & (RECORD_SHAPES | standard.keys()):
        cause = (
            "No shape describes a record. Name one Work, Instance, Item or Agent, or give it such a target"
        )
        errors.append(TableError("", cause))
    shapes = {shape_id: _ShapeCompleter(shape_id, uploaded, standard).rows() for shape_id in uploaded}
    shapes |= {shape_id: each for shape_id, each in standard.items() if shape_id not in shapes}
    return [row for each in shapes.values() for row in each]


def _group_by_shape(rows: list[DctapRow]) -> Shapes:
    shapes = defaultdict(list)
    for row in rows:
        shapes[row["shapeID"]].append(row)
    return dict(shapes)


def _rename_shapes(shapes: Shapes) -> Shapes:
    """Rename the shapes: a record's after its kind, and the others with names that are safe in a URL."""
    names = {shape_id: shape_id for shape_id in shapes if shape_id in RECORD_SHAPES}
    for kind_of in (_kind_from_name, _kind_from_target):
        for shape_id, rows in shapes.items():
            if shape_id not in names and (kind := kind_of(rows)) and kind.label not in names.values():
                names[shape_id] = kind.label
    for shape_id in shapes:
        if shape_id not in names:
            taken = {*names.values(), *RECORD_SHAPES, *shapes.keys() - {shape_id}}
            names[shape_id] = _unique_name(re.sub(r"\W+", "_", shape_id).strip("_") or "Shape", taken)
    return {
        names[shape_id]: [
            row.with_cells(
                {"shapeID": names[shape_id], "valueShape": names.get(row["valueShape"], row["valueShape"])}
            )
            for row in rows
        ]
        for shape_id, rows in shapes.items()
    }


def _kind_from_name(rows: list[DctapRow]) -> Kind | None:
    name = fold_keyword(re.split(r"[:/#]", rows[0]["shapeID"])[-1]).removesuffix("shape")
    return next((kind for kind in Kind if name in {kind, kind.plural}), None)


def _kind_from_target(rows: list[DctapRow]) -> Kind | None:
    return find_kind(builtin(), *_classes(rows))


def _classes(rows: list[DctapRow]) -> list[str]:
    """Return the classes that a shape targets or gives as its rdf:type."""
    cells = [row["target"] for row in rows]
    cells += [row["default"] or row["valueConstraint"] for row in rows if _predicate(row) == RDF.type]
    return [iri for cell in cells for iri in map(parse_iri, split_cell(cell)) if iri]


def _predicate(row: DctapRow) -> str:
    return parse_iri(row["propertyID"])


def _unique_name(name: str, taken: set[str]) -> str:
    """Return the name, with a number added if it is taken."""
    candidates = (f"{name}{number if number > 1 else ''}" for number in range(1, len(taken) + 2))
    return next(each for each in candidates if each not in taken)


class _ShapeCompleter:
    """One shape of an uploaded table, to be completed from the built-in profile."""

    def __init__(self, shape_id: str, uploaded: Shapes, standard: Shapes) -> None:
        self._id, self._uploaded, self._standard = shape_id, uploaded, standard
        self._is_record = shape_id in RECORD_SHAPES
        # A row without a property only introduces its shape.
        self._given = [row for row in uploaded[shape_id] if not _is_shape_heading(row)]
        self._built_in = standard.get(shape_id, [])
        self._names = {row["field"] for row in self._given}

    def rows(self) -> list[DctapRow]:
        rows = [
            self._fill_in(row if row["widget"] else self._with_widget(row))
            for row in self._rows_with_preferred_title()
        ]
        if not self._is_record:
            return rows + self._class_row(rows)
        missing = [each for each in self._built_in if self._is_missing(each, rows)]
        first = [each for each in missing if each["field"] in {"class", "title", "name"}]
        rows = first + rows + [each for each in missing if each not in first]
        places: dict[str, int] = {"": -1, slugify(OTHER.section): len(rows)}
        for row in rows:
            places.setdefault(slugify(row["section"]) or row["section"], len(places) - 2)
        return sorted(rows, key=lambda row: places[slugify(row["section"]) or row["section"]])

    def _rows_with_preferred_title(self) -> list[DctapRow]:
        """Return the rows, reading a plain table's bf:title as the record's preferred title."""
        rows = list(self._given)
        if self._is_record and BIB.hasPreferredTitle not in map(_predicate, rows):
            for place, row in enumerate(rows):
                if _predicate(row) == BF.title and not row["widget"] and _node_type(row) is not NodeType.TEXT:
                    rows[place] = row.with_cells({"propertyID": BIB.hasPreferredTitle})
                    break
        return rows

    def _is_missing(self, built_in: DctapRow, rows: list[DctapRow]) -> bool:
        if built_in["field"] in {row["field"] for row in rows}:
            return False
        predicate = _predicate(built_in)
        is_essential = predicate in _ESSENTIAL and predicate not in map(_predicate, rows)
        return is_essential or built_in["field"] in {"class", "note"}

    def _class_row(self, rows: list[DctapRow]) -> list[DctapRow]:
        """Return a hidden row, if one is needed, that gives a new part the class that its shape targets."""
        classes = _classes(self._uploaded[self._id])
        if not classes or RDF.type in map(_predicate, rows):
            return []
        cells = {"shapeID": self._id, "propertyID": RDF.type, "widget": Widget.HIDDEN, "default": classes[0]}
        return [self._fill_in(DctapRow(self._uploaded[self._id][0].place, cells))]

    def _fill_in(self, row: DctapRow) -> DctapRow:
        """Fill in a row's name, label, section and display."""
        predicate = _predicate(row)
        model = self._find_built_in_row(row)
        cells = {}
        if not row["field"]:
            is_same = model and model["shapeID"] == self._id and model["widget"] == row["widget"]
            name = model["field"] if model and is_same else ""
            if not name or name in self._names:
                known = {each["field"] for each in (*self._built_in, *self._standard[ANY_PART])}
                wanted = re.sub(r"\W", "", re.split(r"[/#:]", predicate)[-1], flags=re.ASCII) or "field"
                wanted = f"any{capfirst(wanted)}" if self._id == ANY_PART else wanted
                name = _unique_name(wanted, self._names | known | RESERVED_NAMES)
            self._names.add(name)
            cells["field"] = name
        if not row["propertyLabel"]:
            label = builtin().label(predicate) if predicate in builtin() else readable_name(predicate)
            cells["propertyLabel"] = model["propertyLabel"] if model else capfirst(label) or "Statement"
        if self._is_record and not row["section"] and row["widget"] != Widget.HIDDEN:
            cells["section"] = model["section"] if model else _FIRST_SECTION
        is_concealed = not {"always", "new", "offer"}.intersection(split_cell(row["display"]))
        if _is_mandatory(row) and is_concealed and predicate not in _ESSENTIAL:
            cells["display"] = f"{row['display']} offer"
        return row.with_cells(cells)

    def _find_built_in_row(self, row: DctapRow) -> DctapRow | None:
        """Return the built-in profile's general row for the same property."""
        others = (
            each
            for name, rows in self._standard.items()
            if (name in RECORD_SHAPES) == self._is_record
            for each in rows
        )
        return next(
            (
                each
                for each in (*self._built_in, *others)
                if _predicate(each) == _predicate(row)
                and _predicate(row) not in {RDF.type, ""}
                and each["widget"] not in {Widget.SHORTCUT, Widget.HIDDEN, Widget.STAMP}
                and not (each["match"] or each["valueConstraintType"] == Constraint.PATTERN)
            ),
            None,
        )

    def _with_widget(self, row: DctapRow) -> DctapRow:
        guessed = self._infer_widget(row)
        is_part, is_first = guessed["widget"] == Widget.PART, row is self._given[0]
        if self._is_record:
            guessed["display"] = "always" if _is_mandatory(row) else "offer"
        elif not is_part and (_is_mandatory(row) or is_first):
            guessed["display"] = "new offer"
        else:
            guessed["display"] = "offer"
        cells = {column: cell for column, cell in guessed.items() if not row[column]}
        if row["valueShape"] in RECORD_SHAPES:
            cells["valueShape"] = guessed["valueShape"]
        borrows_list = cells.get("valueConstraintType") == Constraint.IRI_STEM
        return row.with_cells(cells, is_plain=not borrows_list)

    def _infer_widget(self, row: DctapRow) -> Cells:
        """Infer the widget, and the cells that it needs, for a row of plain DCTAP."""
        reader, predicate, shape = RowParser(row, []), _predicate(row), row["valueShape"]
        constraint, named = reader.constraint(), split_cell(row["valueConstraint"])
        if shape in RECORD_SHAPES:
            kind = Kind(shape.lower())
            naming = "Name" if kind is Kind.AGENT else ""
            return {"widget": Widget.LOOKUP, "lookup": f"{kind.plural} iri", "valueShape": naming}
        if shape:
            is_shared = sum(_predicate(each) == predicate for each in self._given) > 1
            classes = _classes(self._uploaded.get(shape, []))
            return {
                "widget": Widget.PART,
                "match": f"{RDF.type}={classes[0]}" if is_shared and classes else "",
            }
        if predicate == RDF.type and constraint is Constraint.PICKLIST and len(named) == 1:
            # Every record of a kind has this one shape, so a narrower class must be visible.
            is_narrower = self._is_record and parse_iri(named[0]) != Kind(self._id.lower()).rdf_class
            return {"widget": Widget.SELECT if is_narrower else Widget.HIDDEN, "default": named[0]}
        takes = _node_type(row)
        if takes is NodeType.THINGS and constraint is Constraint.PICKLIST:
            return {"widget": Widget.SELECT}
        if takes is NodeType.THINGS and constraint in LIST_CONSTRAINTS:
            return {"widget": Widget.LOOKUP, "lookup": "terms iri"}
        model = self._find_built_in_row(row)
        if model and takes in {
            NodeType.ANYTHING,
            NodeType.TEXT if model["widget"] in TEXT_BOXES else NodeType.THINGS,
        }:
            borrowed = {
                column: model[column]
                for column in _COPIED_COLUMNS + (() if constraint else _CONSTRAINT_COLUMNS)
            }
            return borrowed | _picklist_note(reader, constraint)
        term = builtin().get(predicate)
        if takes is NodeType.TEXT or (
            takes is NodeType.ANYTHING and (not term or term.takes_text or predicate == RDFS.label)
        ):
            return {"widget": Widget.TEXT} | _picklist_note(reader, constraint)
        if predicate == RDF.type:
            return {"widget": Widget.LOOKUP, "lookup": "classes iri"}
        if takes is NodeType.THINGS and "node" not in row["valueNodeType"].lower():
            return {"widget": Widget.LOOKUP, "lookup": "records iri"}
        return {"widget": Widget.LOOKUP, "lookup": "records iri text", "valueShape": "Labelled"}


def _picklist_note(reader: RowParser, constraint: Constraint) -> Cells:
    """Return a help note that lists the values of a picklist."""
    if constraint is not Constraint.PICKLIST:
        return {}
    return {"note": f"One of: {', '.join(reader.constraint_values(constraint, is_text=True))}."}


def _is_shape_heading(row: DctapRow) -> bool:
    return not any(row[column] for column in ("propertyID", "propertyLabel", "widget", "mandatory"))


def _is_mandatory(row: DctapRow) -> bool:
    return RowParser(row, []).truth("mandatory", default=False)


def _node_type(row: DctapRow) -> NodeType:
    """Return the node type that the row states, or that its datatype or constraint implies."""
    reader = RowParser(row, [])
    constraint = reader.constraint()
    if (stated := reader.takes()) is not NodeType.ANYTHING or not (constraint or row["valueDataType"]):
        return stated
    if constraint is Constraint.PICKLIST:
        return NodeType.THINGS if all(map(parse_iri, split_cell(row["valueConstraint"]))) else NodeType.TEXT
    return NodeType.THINGS if constraint in LIST_CONSTRAINTS else NodeType.TEXT
