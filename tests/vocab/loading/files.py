"""Small vocabularies of our own."""

from catalog.vocabularies.loading.loader import load_document
from catalog.vocabularies.loading.sources import Document
from vocab.namespaces import PREFIXES, Namespace

SOUND = Namespace("http://example.org/sound/")
BINDINGS = Namespace("http://example.org/bindings/")
PROLOGUE = "".join(
    f"@prefix {prefix}: <{base}> . " for prefix, base in (PREFIXES | {"snd": SOUND, "bnd": BINDINGS}).items()
)

MEDIUM = 'snd:Medium a owl:Class ; rdfs:label "Sound medium" .\n'
CD = 'snd:CD a owl:Class ; rdfs:label "CD"@en, "Disque compact"@fr ; rdfs:subClassOf snd:Medium .\n'
WIRE = 'snd:Wire a owl:Class ; rdfs:label "Wire" ; rdfs:comment "Steel wire on a spool." .\n'
BINDING_LIST = """
<http://example.org/bindings> a skos:ConceptScheme ; dcterms:title "Binding styles" .
bnd:sewn a skos:Concept ; skos:prefLabel "Sewn binding"@en ; skos:narrower bnd:coptic .
bnd:coptic a skos:Concept ; skos:prefLabel "Coptic binding"@en ; skos:exactMatch <http://example.net/7> .
"""


def sound(*terms, version="1.0"):
    return f'snd: a owl:Ontology ; dc:title "Sound" ; owl:versionInfo "{version}" .\n' + "".join(terms)


def document(turtle, name="terms.ttl"):
    return Document.of_file(name, (PROLOGUE + turtle).encode())


def load(turtle, name="terms.ttl", used=(), **options):
    return load_document(document(turtle, name), set(used).intersection, **options)
