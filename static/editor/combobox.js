// Typeahead boxes. The server supplies the options; this opens and closes the list, and moves through it.

import { focusIn } from "./values.js";

const form = document.getElementById("editor");
const listOf = (input) => document.getElementById(input.getAttribute("aria-controls"));
const isCombobox = (element) => element.matches("[role=combobox]");
const boxOf = (element) => element.closest(".combobox")?.querySelector("[role=combobox]");
let numbered = 0;

function show(input, open) {
  listOf(input).hidden = !open;
  listOf(input).removeAttribute("data-walked");
  input.setAttribute("aria-expanded", open);
  input.removeAttribute("aria-activedescendant");
  listOf(input).querySelector("[aria-selected]")?.removeAttribute("aria-selected");
  // An outside source that nobody is waiting for need not be asked again.
  if (!open) listOf(input).querySelectorAll("[data-waiting]").forEach((search) => search.remove());
}

function step(input, by) {
  const list = listOf(input);
  const options = [...list.querySelectorAll("[role=option]:not([aria-disabled])")];
  const at = options.findIndex((option) => option.hasAttribute("aria-selected"));
  const next = options.at(at < 0 && by < 0 ? -1 : (at + by) % options.length);
  if (!next) return;
  options[at]?.removeAttribute("aria-selected");
  next.id ||= `option-${++numbered}`;
  list.setAttribute("data-walked", "");
  next.setAttribute("aria-selected", "true");
  input.setAttribute("aria-activedescendant", next.id);
  next.scrollIntoView({ block: "nearest" });
}

// A term of a subdivided heading is looked up as the kind that is chosen beside it.
form.addEventListener("htmx:configRequest", ({ target, detail }) => {
  const kind = isCombobox(target) && target.closest(".line")?.querySelector("select");
  if (kind) detail.parameters.kind = kind.value;
});

// An answer is dropped if the text has changed since, or if the list in view answers it already.
form.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const input = detail.target.matches(".options") && boxOf(detail.target);
  if (!input) return;
  const isCurrent = detail.requestConfig.parameters[input.name] === input.value;
  if (!isCurrent || input.hasAttribute("aria-activedescendant")) detail.shouldSwap = false;
});

// An outside source's answer joins the list without moving the selection, or taking it out of sight.
form.addEventListener("htmx:load", ({ target }) => {
  if (!target.matches(".authority")) return;
  const selected = target.parentElement.querySelector("[aria-selected]");
  selected ? selected.scrollIntoView({ block: "nearest" }) : boxOf(target).removeAttribute("aria-activedescendant");
  if (target.dataset.announce) document.getElementById("announcer").textContent = target.dataset.announce;
});

form.addEventListener("htmx:afterSwap", ({ target }) => {
  const input = target.matches(".options") && boxOf(target);
  if (!input) return;
  show(input, document.activeElement === input && target.children.length > 0);
});

form.addEventListener("keydown", (event) => {
  const input = event.target;
  if (event.isComposing) return;
  // Enter in a box would otherwise save a half-finished record.
  if (event.key === "Enter" && input.matches("input")) event.preventDefault();
  if (!isCombobox(input)) return;
  const list = listOf(input);
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    event.preventDefault();
    list.hidden ? input.dispatchEvent(new Event("suggest")) : step(input, event.key === "ArrowDown" ? 1 : -1);
  } else if (event.key === "Enter" && !list.hidden) {
    // An outside source's options come late, so one of them is picked only if it was moved to.
    const usual = list.hasAttribute("data-walked") ? null : list.querySelector(":scope > [role=option]");
    (list.querySelector("[aria-selected]") ?? usual)?.click();
  } else if (event.key === "Escape") {
    show(input, false);
  }
});

// The options in view answer what was typed before, so Enter must not pick one of them.
form.addEventListener("input", ({ target }) => isCombobox(target) && show(target, false));
form.addEventListener("focusout", ({ target }) => isCombobox(target) && show(target, false));

// Pressing an option must not take the focus from its box, which would close the list.
form.addEventListener("mousedown", (event) => event.target.closest(".options") && event.preventDefault());

form.addEventListener("click", ({ target }) => {
  if (isCombobox(target) && !target.value) target.dispatchEvent(new Event("suggest"));
  const option = target.closest("[role=option]:not([aria-disabled], [data-retry])");
  const input = option && boxOf(option);
  if (!input) return;
  show(input, false);
  if (input.matches("[data-search]")) input.value = "";
});

// "Add field" goes to a field that takes one value and has it, instead of adding a second.
form.addEventListener("htmx:confirm", (event) => {
  const value = document.getElementById(event.target.dataset.single)?.querySelector(".value");
  if (!value) return;
  event.preventDefault();
  focusIn(value);
});
