"""A good input with a few slips in it, which gets further into a parser than noise does."""

from hypothesis import strategies as st

_MARKS = [*"<>\"'&;:.,$={}[]()\\/#@%^_-+*?| \t\r\n\0\x1b\x1d\x1e\x1f09²٣é\u0301\ufeff"]


@st.composite
def mutations(draw, good, *marks):
    """Of text or bytes. Stretches are dropped, or replaced by others, by punctuation or by these `marks`."""
    is_text = isinstance(good, str)
    known = [each if is_text else each.encode() for each in _MARKS] + list(marks)
    noise = st.text(max_size=3) if is_text else st.binary(max_size=3)
    for _ in range(draw(st.integers(1, 3))):
        start, other = (draw(st.sampled_from(range(len(good) + 1))) for _ in range(2))
        stretch = st.integers(0, 40).map(lambda size, rest=good[other:]: rest[:size])
        new = draw(st.sampled_from(known) | noise | stretch)
        good = good[:start] + new + good[start + draw(st.sampled_from([0, 1, 2, 10, 100])) :]
    return good
