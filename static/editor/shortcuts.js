// The editor's keyboard shortcuts. templates/shortcuts.html lists them.

import { chord } from "../keys.js";
import { pickCharacter } from "./special_characters.js";
import { filterChoices, openPalette } from "./palette.js";
import { focusIn } from "./values.js";

const form = document.getElementById("editor");
const BOXES = ".value :is(input[type=text], textarea)";
let lastBox;

function* ancestors(element, selector) {
  for (let each = element.closest(selector); each; each = each.parentElement.closest(selector)) yield each;
}

function addAnother(from) {
  const field = from.closest(".field");
  const add = field?.querySelector(":scope > .add");
  add?.offsetParent ? add.click() : addField(from);
}

function addField(from, text = "") {
  const search = (from.closest(".sheet") ?? form).querySelector(".add-field input");
  search.focus();
  search.value = text;
  search.dispatchEvent(new Event("suggest"));
}

// From the name in a contributor, it is the contributor that moves.
function move(from, direction) {
  const value = [...ancestors(from, ".value")].find((each) => each.parentElement.querySelectorAll(":scope > .value")[1]);
  value?.querySelector(`:scope > .tools [data-action=${direction}]`).click();
  from.scrollIntoView({ block: "nearest" });
}

function jump() {
  const fields = [...form.querySelectorAll(".field")].filter((field) => field.offsetParent);
  const choices = fields.map((field) => ({
    name: field.querySelector(".label").textContent.trim(),
    detail: field.closest(".sheet").ariaLabel,
    choose: () => focusIn(field),
  }));
  const others = (text) =>
    [...form.querySelectorAll(".sheet")].map((sheet) => ({
      name: `Add “${text}”`,
      detail: sheet.ariaLabel,
      choose: () => addField(sheet, text),
    }));
  openPalette("Jump to a field", "Its name, and Work, Instance or Item", (text) => [
    ...filterChoices(choices, text),
    ...(text.trim() ? others(text.trim()) : []),
  ]);
}

const SHORTCUTS = {
  "Control+S": () => form.querySelector(".editor-bar .primary[type=submit]").click(),
  "Control+Enter": addAnother,
  "Control+Shift+Enter": addField,
  "Alt+Shift+ArrowUp": (from) => move(from, "up"),
  "Alt+Shift+ArrowDown": (from) => move(from, "down"),
};

// On the way down, before a typeahead takes Enter or an arrow for its own.
addEventListener(
  "keydown",
  (event) => {
    const act = event.key && !event.isComposing && !document.querySelector("dialog[open]") && SHORTCUTS[chord(event)];
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    act(event.target);
  },
  { capture: true },
);

form.addEventListener("focusin", ({ target }) => target.matches(BOXES) && (lastBox = target));
if ("blank" in form.dataset && document.activeElement === document.body) focusIn(form.querySelector(".field:has(.value)"));
// This box belongs to no form, so Enter has nothing of its own to submit.
document.getElementById("template-name")?.addEventListener("keydown", ({ key, target, isComposing }) => {
  if (key === "Enter" && !isComposing) target.closest(".menu").querySelector("button").click();
});
document.getElementById("jump").addEventListener("click", jump);
document.getElementById("characters").addEventListener("click", () => {
  pickCharacter(lastBox?.isConnected ? lastBox : form.querySelector(BOXES));
});
