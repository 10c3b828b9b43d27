"""Users, roles, teams, sign-in, personal tokens and access control."""
