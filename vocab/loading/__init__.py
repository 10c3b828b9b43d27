"""Loading vocabularies: `extraction` finds the terms in an rdflib Graph, and `storage` caches them."""
