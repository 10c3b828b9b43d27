"""Decoding files into text or rows: compression, archives, encodings and spreadsheets."""
