"""The clean-up queue, where cataloguers turn legacy literals into structured data."""
