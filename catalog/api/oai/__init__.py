"""OAI-PMH 2.0. An item is an Instance, together with what its MARC record takes from other records."""
