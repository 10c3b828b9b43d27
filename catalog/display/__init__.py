"""Descriptions as people read them: names, cards, facts and pictures."""
