"""The errors for a graph that cannot be loaded as a vocabulary."""


class VocabularyError(ValueError):
    """A graph is not a usable vocabulary. The message says why."""


class InvalidIriError(VocabularyError):
    """A term has, or refers to, a malformed IRI."""

    def __init__(self, iri: str, cause: str) -> None:
        super().__init__(f"<{iri}> is not an IRI: {cause}")
        self.iri = iri
