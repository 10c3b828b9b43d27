"""People, their roles and teams, and who may open which page."""
