import pytest

from catalog.description.text import detect_direction, split_words


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("Łódź", "lodz"),
        ("T\ufe20S\ufe21vetaeva", "tsvetaeva"),
        ("Tolʹstoĭ, L.", "tolstoi l"),
        ("加藤 1919", "加 藤 1919"),
    ],
)
def test_words_are_folded(text, folded):
    assert split_words(text) == folded.split()


@pytest.mark.parametrize(
    ("text", "language", "expected"),
    [
        ("1816 كليلة", "", "rtl"),
        ("Kalīlah", "ar-latn", "ltr"),
        ("DNA והחיים", "he", "rtl"),
        ("On שלום", "en", "ltr"),
    ],
)
def test_direction(text, language, expected):
    assert detect_direction(text, language) == expected
