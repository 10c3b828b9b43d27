"""Reading a history, and going back in it."""
