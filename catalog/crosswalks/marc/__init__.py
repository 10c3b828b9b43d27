"""MARC 21 bibliographic records, to and from BIBFRAME.

The mapping is the rules in `fields`, each of which both reads and writes. To map a field, add one there.

=====================================  ================================================================
`formats`, `record`, `notation`        Bytes to a `MarcRecord` and back; a field as one line of text
`inward`, `intake`                     `from_marc`, and the state that it hands to each rule
`outward`, `output`                    `to_marc`, and the state that it hands to each rule
`rules`, `slots`                       A rule maps a field to a part; its slots map the subfields
`plans`                                Which subfields go to which slot, worked out once for speed
`layout`                               What is kept of a field so that it comes back as it was
`wording`, `headings`, `authority`     Text that spans subfields; names and titles; their $0 and $1
`punctuation`, `articles`, `scripts`   ISBD's marks, non-filing characters, and 880s
`fixed_in`, `fixed_out`                The leader and control fields, which have no rules
`materials`, `codes`, `coded_dates`    What their coded positions mean
`terms`                                The code lists that values become
=====================================  ================================================================
"""

from .from_bibframe import Written, to_marc
from .to_bibframe import Converted, from_marc

__all__ = ["Converted", "Written", "from_marc", "to_marc"]
