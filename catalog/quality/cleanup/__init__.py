"""The queue of legacy literals, and turning them into structure."""
