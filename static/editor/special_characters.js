// The picker for special characters: the diacritics and letters of ALA-LC romanisation, and common symbols.

import { filterChoices, openPalette } from "./palette.js";

const MARKS = {
  "\u0301": "acute", "\u0300": "grave", "\u0302": "circumflex", "\u0308": "umlaut, diaeresis", "\u0304": "macron",
  "\u0303": "tilde", "\u030c": "háček, caron, hacek", "\u0306": "breve", "\u0327": "cedilla",
  "\u0323": "dot below", "\u0307": "dot above", "\u030a": "ring above, angstrom", "\u0328": "ogonek, right hook",
  "\u030b": "double acute", "\u0326": "comma below, left hook", "\u0331": "macron below", "\u0332": "underscore",
  "\u0333": "double underscore", "\u0324": "double dot below", "\u0325": "ring below", "\u0309": "hook above",
  "\u031b": "horn", "\u0310": "candrabindu", "\u0313": "comma above", "\u0315": "comma above right",
  "\u031c": "half ring below", "\u032e": "breve below",
};
const TIES = {
  "\u0361": "ligature tie", "\u0360": "double tilde",
};
const CASED_LETTERS = {
  "æ": "ae", "œ": "oe", "ø": "slashed o", "ł": "slashed l", "đ": "crossed d", "ð": "eth", "þ": "thorn",
  "ħ": "crossed h", "ŋ": "eng", "ə": "schwa",
};
const LETTERS = {
  "ʻ": "ayn", "ʼ": "alif", "ʹ": "soft sign, prime", "ʺ": "hard sign, double prime", "ß": "eszett, sharp s",
  "ı": "dotless i", "ſ": "long s",
};
const SIGNS = {
  "©": "copyright", "℗": "phonogram copyright", "®": "registered", "♭": "flat", "♯": "sharp", "♮": "natural",
  "°": "degree", "′": "minutes", "″": "seconds", "×": "times", "±": "plus or minus", "¹": "superscript 1",
  "²": "superscript 2", "³": "superscript 3", "⁴": "superscript 4", "⁶": "superscript 6", "⁸": "superscript 8",
  "½": "half", "¼": "quarter", "¾": "three quarters", "£": "pound", "€": "euro", "¥": "yen", "§": "section",
  "¶": "paragraph", "†": "dagger", "‡": "double dagger", "·": "middle dot", "…": "ellipsis", "–": "en dash",
  "—": "em dash", "¿": "inverted question mark", "¡": "inverted exclamation mark", "«": "left guillemet",
  "»": "right guillemet", "π": "pi", "χ": "chi", "α": "alpha", "β": "beta", "γ": "gamma",
};

const BLANK = "◌";

/** A diacritic goes on the letter before the cursor, and a tie on the two before it. */
export function pickCharacter(box) {
  const [start, end] = [box.selectionStart, box.selectionEnd];
  const letters = (count) => box.value.slice(0, end).match(new RegExp(`(\\p{L}\\p{M}*){${count}}$`, "u"))?.[0] ?? "";
  const choice = (sample, name, detail, from = start) => ({
    sample, name, detail, choose: () => insert(box, sample.replaceAll(BLANK, ""), from, end),
  });
  const onto = (count, table, detail) =>
    Object.entries(table).map(([mark, name]) => {
      const base = letters(count) || BLANK.repeat(count);
      const sample = base.replace(/^.\p{M}*/u, (first) => first + mark).normalize("NFC");
      return choice(sample, name, detail, end - letters(count).length);
    });
  const plain = (table, detail) => Object.entries(table).map(([each, name]) => choice(each, name, detail));
  const capitals = Object.entries(CASED_LETTERS).map(([each, name]) => [each.toUpperCase(), name]);
  const all = [
    ...onto(1, MARKS, "diacritic"),
    ...onto(2, TIES, "over two letters"),
    ...plain({ ...LETTERS, ...CASED_LETTERS }, "letter"),
    ...plain(Object.fromEntries(capitals), "capital letter"),
    ...plain(SIGNS, "sign"),
  ];
  openPalette("Special character", "A name, such as macron, or a code, such as U+05D0", (text) => {
    const code = parseInt(text.trim().match(/^U\+([0-9a-f]{4,5})$/i)?.[1], 16);
    return code >= 0x20 ? [choice(String.fromCodePoint(code), text, "by its code")] : filterChoices(all, text);
  });
}

function insert(box, text, start, end) {
  box.focus();
  box.setSelectionRange(start, end);
  // Unlike setRangeText, this counts as typing, and can be undone.
  document.execCommand("insertText", false, text);
}
