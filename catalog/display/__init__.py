"""Descriptions as people read them: names, cards, facts, diagrams and differences."""
