"""Rules that read legacy text. What they cannot read gets no guess. Nothing here needs Django."""
