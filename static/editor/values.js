// Adding, moving and removing values. The order in the page is the order that is saved.

const form = document.getElementById("editor");
const INPUTS = "input:not([type=hidden]), textarea, select";

const announce = (text) => (document.getElementById("announcer").textContent = text);
const edited = () => form.dispatchEvent(new Event("edited"));
const siblings = (value) => [...value.parentElement.querySelectorAll(":scope > .value")];

export function focusIn(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  const inputs = [...element.querySelectorAll(INPUTS)].filter((input) => input.offsetParent);
  const typable = inputs.filter((input) => !input.matches(".language, [data-search]"));
  const target = element.querySelector("[aria-invalid]") ?? typable.find((input) => !input.value) ?? typable[0];
  (target ?? element.querySelector("button"))?.focus();
}

// The neighbour is what moves, so the focused button never leaves the page.
function move(value, step) {
  const all = siblings(value);
  const place = all.indexOf(value) + step;
  if (!all[place]) return;
  step < 0 ? value.after(all[place]) : value.before(all[place]);
  announce(`Now ${place + 1} of ${all.length}.`);
}

function remove(value) {
  const all = siblings(value);
  const neighbour = all[all.indexOf(value) + 1] ?? all[all.indexOf(value) - 1];
  const field = value.closest(".box, .field");
  value.remove();
  // Once shown, a field stays in view, so that its Add button can take the focus.
  field.classList.add("offer");
  neighbour ? focusIn(neighbour) : field.querySelector(":scope > .add")?.focus();
  announce("Removed.");
}

const ACTIONS = {
  up: (button) => move(button.closest(".value"), -1),
  down: (button) => move(button.closest(".value"), 1),
  remove: (button) => remove(button.closest(".value")),
  discard(button) {
    button.closest(".sheet").remove();
    form.querySelector(".add-item, [type=submit]").focus();
  },
};

form.addEventListener("click", (event) => {
  const button = event.target.closest("[data-action]");
  if (button) {
    ACTIONS[button.dataset.action](button);
    edited();
  }
  event.target.closest(".menu button")?.closest(".menu").removeAttribute("open");
});

form.addEventListener("input", (event) => {
  if (!event.target.matches("[data-search], [name=tab]")) edited();
});

// An RDA term may bring a class that the field already has.
function dropIfRepeated(value) {
  const twin = siblings(value).find((other) => other !== value && other.dataset.iri === value.dataset.iri);
  if (!value.dataset.iri || !twin || value.matches(".statement")) return value;
  value.remove();
  return twin;
}

let arrivals = [];
form.addEventListener("htmx:load", ({ target }) => {
  if (!target.matches(".value, .sheet")) return;
  if (arrivals.push(target) > 1) return;
  // One answer can add values in several places. The focus goes to the one that was asked for.
  setTimeout(() => {
    const kept = arrivals.map((each) => (each.matches(".value") ? dropIfRepeated(each) : each));
    const wanted = kept.findLast((each) => askedIn?.contains(each));
    if (wanted) focusIn(wanted);
    arrivals = [];
    edited();
  });
});

let askedIn;
form.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target.matches(".values, .value, #sheets")) askedIn = detail.target.closest(".values, #sheets");
  if (detail.target.matches("#announcer")) askedIn = null;
});
