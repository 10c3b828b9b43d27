"""Any description: known and unknown properties, shared parts, cycles, lists and awkward text."""

from hypothesis import strategies as st

from catalog.description import SUBJECT, Description, Literal, Node
from catalog.description.graph import find_top_nodes, walk
from catalog.profiles.dctap import standard_profile
from vocab.namespaces import BF, BIB, EDTF, LANGUAGES, OA, RDA_CONTENT, RDAU, RDF, XSD

_PROFILE = sorted({field.predicate for field in standard_profile()} - {""})
_PATTERNS = [
    RDF.type,
    RDF.value,
    BIB.hasPreferredTitle,
    BF.title,
    BIB.hasActivity,
    BIB.isTargetOf,
    OA.hasBody,
]
_UNKNOWN = ["http://example.org/p", "http://example.org/ns#é-1", "urn:x:p", RDF.first, RDF.rest, RDAU.P60305]
_LINKS = [
    *(BF.Text, BF.Title, BF.Isbn, BIB.AuthorActivity, BIB.SubtitleElement, BIB.Captions, OA.TextualBody),
    *(BIB.summarizing, LANGUAGES.eng, RDA_CONTENT["1020"], RDF.nil),
    *(
        "http://example.org/a?b=c&d='e'",
        "http://example.org/東京",
        "bf:looks-prefixed",
        "javascript:alert(1)",
    ),
    *("/works/000000#it", "/agents/000000#it"),
]

predicates = st.sampled_from(_PATTERNS) | st.sampled_from(_PROFILE) | st.sampled_from(_UNKNOWN)
texts = st.text(min_size=1, max_size=12) | st.sampled_from(
    [
        "The ",
        " padded ",
        "a\nb",
        "\nfirst\r\n",
        "</textarea><script>",
        '"\\',
        "كليلة",
        "e\u0301",
        "01",
        "x" * 200,
    ]
)
literals = st.one_of(
    st.builds(Literal, texts),
    st.builds(Literal, texts, language=st.sampled_from(["en", "ar", "ru-Latn", "zxx", "x-local"])),
    st.builds(
        Literal, texts, datatype=st.sampled_from([EDTF, XSD.integer, XSD.boolean, "http://example.org/dt"])
    ),
)


@st.composite
def descriptions(draw):
    ids = draw(
        st.lists(st.sampled_from(["", "", "", "#p1", "#p2", "http://example.org/heading"]), max_size=7)
    )
    nodes = [Node(SUBJECT), *map(Node, ids)]
    values = literals | st.sampled_from(_LINKS).map(Node) | st.sampled_from(nodes)
    for number, node in enumerate(nodes):
        # Most nodes hang from an earlier one, so that deep parts are common and loose ones occur.
        if number and draw(st.integers(0, 9)):
            nodes[draw(st.integers(0, number - 1))].add(draw(predicates), node)
        for predicate, value in draw(st.lists(st.tuples(predicates, values), max_size=5)):
            node.add(predicate, value)
    reached = set(walk(nodes[0]))
    return Description(nodes[0], find_top_nodes(node for node in nodes if node not in reached))
