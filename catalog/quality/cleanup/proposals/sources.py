"""The codes that name the source of a number or a heading. Only well-known ones are proposed."""

_LISTS = {
    "organizations": "CaOONL CStRLIN CSt CtY DGPO DLC DNAL DNLM MH NIC NjP NNC OCoLC Uk ViU",
    "subjectSchemes": "aat bisacsh fast gnd lcsh lcshac mesh rvm sears",
    "genreFormSchemes": "gmgpc gsafd lcgft rbgenr",
}
_IRIS = {
    code.lower(): f"http://id.loc.gov/vocabulary/{name}/{code.lower()}"
    for name, codes in _LISTS.items()
    for code in codes.split()
}


def find_source_iri(text: str) -> str:
    """Return the IRI of a well-known source code, or an empty string."""
    return _IRIS.get(text.strip(" ().").lower(), "")
