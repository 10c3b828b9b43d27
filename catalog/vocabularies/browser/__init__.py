"""The vocabulary browser: searching for terms, the class tree, and each term's page."""
