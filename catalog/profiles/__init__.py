"""What a form shows and what validation asks, as data."""
