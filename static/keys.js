// Shortcuts on every page. A control takes one by naming it in aria-keyshortcuts.

const help = document.getElementById("shortcuts");
const singles = document.getElementById("single-keys");

/** As aria-keyshortcuts spells it, with Command counted as Control. */
export function chord(event) {
  const isModified = event.ctrlKey || event.metaKey || event.altKey;
  // On a Cyrillic or Arabic layout, Ctrl+S is the key where S would be.
  const letter = /^[^\0-~]$/.test(event.key) && event.code.match(/^Key(.)$/)?.[1];
  const key = letter || (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  const isShifted = event.shiftKey && isModified && /^[A-Z]/.test(key);
  return [(event.ctrlKey || event.metaKey) && "Control", event.altKey && "Alt", isShifted && "Shift", key]
    .filter(Boolean)
    .join("+");
}

function use(control) {
  if (!control.matches("input")) return control.click();
  control.focus();
  control.select();
}

addEventListener("keydown", (event) => {
  if (!event.key || event.isComposing || event.defaultPrevented || document.querySelector("dialog[open]")) return;
  const pressed = chord(event);
  const isTyping = event.target.matches("input, textarea, select");
  if (pressed.length === 1 ? isTyping || !singles.checked : !pressed.includes("+")) return;
  const control = document.querySelector(`[aria-keyshortcuts~="${CSS.escape(pressed)}"]`);
  if (!control) return;
  event.preventDefault();
  use(control);
});

document.getElementById("show-shortcuts").addEventListener("click", () => help.showModal());

singles.checked = localStorage.singleKeys !== "off";
singles.addEventListener("change", () => (localStorage.singleKeys = singles.checked ? "on" : "off"));
