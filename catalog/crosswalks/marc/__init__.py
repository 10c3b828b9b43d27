"""MARC 21 bibliographic records, to and from BIBFRAME.

The mapping is the rules in `fields`, each of which both reads and writes. To map a field, add a rule there.

A rule reads a data field into a *part*, a nested node such as a bf:Title, and links it to its *holder*: the
Work, the Instance, an Item or the admin metadata. The rule's *slots* map the subfields. Whatever the writer
could not derive from the part, such as an unusual indicator, is stored on it as the field's *layout*.

==========================================  ===============================================================
`record`, `notation`                        `MarcRecord` and its fields; a field as one line of text
`formats`                                   File readers and writers: MARCXML, ISO 2709, MarcEdit and JSON
`to_bibframe`, `read_context`               The reader, `from_marc`, and the state that it passes to rules
`from_bibframe`, `write_context`            The writer, `to_marc`, and the state that it passes to rules
`fields`                                    The rules for data fields, grouped by tag
`rules`, `subfields`                        The `Rule` class, and the slots that map subfields
`subfield_plans`                            Which subfields go to which slot, cached for speed
`field_layout`                              Stored indicators, subfield order and unmapped subfields
`headings`, `authority_ids`                 Name and uniform title headings; their $0 and $1
`joined_text`                               Text that is one literal but several subfields
`punctuation`, `articles`                   ISBD punctuation; initial articles, for non-filing indicators
`alternate_scripts`                         880 fields and their $6 linkage
`terms`                                     Namespaces of the MARC code lists
`fixed_field_reader`, `fixed_field_writer`  The leader and control fields (001 to 008), which have no rules
`materials`                                 Types of record and carrier, and the positions that each codes
`coded_positions`, `coded_dates`            Codes in the 006, 007 and 008 (codes.tsv); the dates in the 008
==========================================  ===============================================================
"""

from .from_bibframe import ToMarcResult, to_marc
from .to_bibframe import FromMarcResult, from_marc

__all__ = ["FromMarcResult", "ToMarcResult", "from_marc", "to_marc"]
