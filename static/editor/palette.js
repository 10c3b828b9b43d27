// A dialog that filters a list as one types, for jumping to a field and for picking a character.

const dialog = document.getElementById("palette").content.firstElementChild.cloneNode(true);
document.body.append(dialog);
const [title, box, list, status] = ["h2", "input", "ul", ".help"].map((each) => dialog.querySelector(each));
let find, shown, at;

/** Return the choices that contain every word, with those whose name begins with the text first. */
export function filterChoices(choices, text) {
  const typed = text.toLowerCase().trim();
  const has = ({ name, detail }) => typed.split(/\s+/).every((word) => `${name} ${detail}`.toLowerCase().includes(word));
  const closeness = ({ name }) => (name.toLowerCase() === typed) + name.toLowerCase().startsWith(typed);
  return choices.filter(has).sort((one, other) => closeness(other) - closeness(one));
}

/** Open the dialog. `choicesFor` takes the typed text, and returns {name, detail, sample, choose} for each choice. */
export function openPalette(heading, placeholder, choicesFor) {
  title.textContent = heading;
  Object.assign(box, { placeholder, value: "" });
  find = choicesFor;
  dialog.showModal();
  fill();
}

const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

function option(choice, number) {
  const item = Object.assign(element("li"), { id: `palette-${number}`, role: "option" });
  item.append(choice.sample ? element("b", choice.sample) : "", `${choice.name} `, element("small", choice.detail));
  item.addEventListener("click", () => take(choice));
  return item;
}

function fill() {
  shown = find(box.value);
  list.replaceChildren(...shown.map(option));
  list.hidden = !shown.length;
  box.ariaExpanded = !list.hidden;
  status.textContent = shown.length ? "" : "Nothing matches.";
  mark(0);
}

function mark(place) {
  list.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
  box.removeAttribute("aria-activedescendant");
  at = (place + shown.length) % shown.length;
  const item = list.children[at];
  if (!item) return;
  item.ariaSelected = true;
  item.scrollIntoView({ block: "nearest" });
  box.setAttribute("aria-activedescendant", item.id);
}

// Closing gives the focus back to where it was, so the choice acts after that.
function take(choice) {
  dialog.close();
  choice.choose();
}

box.addEventListener("input", fill);
box.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.isComposing || !(step || event.key === "Enter")) return;
  event.preventDefault();
  if (step) mark(at + step);
  else if (shown[at]) take(shown[at]);
});
