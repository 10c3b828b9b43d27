"""Small DCTAP tables, and reading them as an upload would."""

from catalog.editor.lookup_sources import SOURCES
from catalog.profiles import dctap, dctap_files
from catalog.profiles.cells import InvalidTableError

# Plain DCTAP, with every standard type of constraint.
PLAIN = """\
shapeID,propertyID,propertyLabel,mandatory,repeatable,severity,valueNodeType,valueDataType,valueConstraint,valueConstraintType,valueShape
book,rdf:type,,,,,IRI,,bf:Work,,
,bf:title,Title,TRUE,FALSE,,bnode,,,,
,dct:language,Langue écrite,yes,1,,IRI,,languages:,IRIstem,
,dcterms:subject,Subject,true,,Warning,,,,,
,bf:musicKey,Key,,,,literal,,C minor | D major,picklist,
,bf:awards,Award,,,,literal,,@en @fr,languageTag,
,bf:version,Version,,,,literal,,3,minLength,
,bf:partName,Part,,,,literal,,5,maxLength,
,http://example.org/pages,Pages,,no,,literal,xsd:integer,1,minInclusive,
,http://example.org/price,Price,,,,literal,,9.5,maxInclusive,
,http://example.org/shelf,Shelf,,,,IRI,,"http://example.org/a, http://example.org/b",picklist,
,bf:identifiedBy,Accession,,,,bnode,,,,ex:accession.no
,bf:identifiedBy,Barcode,,false,,bnode,,,,barcode
ex:accession.no,rdf:type,,,,,IRI,,bf:Local,,
,rdf:value,Accession number,true,,,literal,,/^[0-9]{4}-[0-9]+$/,pattern,
,bf:qualifier,Qualifier,true,,Warning,literal,,,,
barcode,rdf:type,,,,,IRI,,bf:Barcode,,
,rdf:value,Digits,true,,,literal,,,,
"""


def rows_of(*files):
    faults = []
    named = [
        (f"{n}.csv", each.encode() if isinstance(each, str) else each) for n, each in enumerate(files, 1)
    ]
    rows = dctap_files.read_rows(named, {}, faults)
    if faults:
        raise InvalidTableError(faults)
    return rows


def profile_from(*files):
    return dctap.parse_profile(rows_of(*files), list(SOURCES))
