// Autosaves the form as a draft while one types.

import { dequeue, enqueue, flushOutbox, post, send } from "./outbox.js";

const PAUSE = 1000;
const MAX_WAIT = 10_000;
const TROUBLES = { 401: "signed-out", 403: "signed-out", 410: "closed" };

const form = document.getElementById("editor");
const [keep, abandon, cancel, state] = ["keep", "abandon", "cancel", "draft-state"].map((id) => document.getElementById(id));
const tokenInput = (name) => form.querySelector(`[name="draft.${name}"]`);
const fields = () => new URLSearchParams(new FormData(form));
const newId = () => [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

// Opening an empty field, or typing a letter and taking it back, makes no draft.
const typedText = () =>
  [...form.querySelectorAll('.sheet :is([name$=".text"], [name$=".language"]), .value.reference')]
    .map((box) => box.value ?? box.id)
    .filter(Boolean)
    .join("\n");

const untouched = typedText();
let hasDraft = Boolean(tokenInput("id").value);
let isDirty = false;
let isClosed = false;
let timer, waitingSince;

tokenInput("id").value ||= newId();
tokenInput("tab").value = newId();

function report(trouble) {
  for (const notice of form.querySelectorAll("[data-trouble]")) notice.hidden = notice.dataset.trouble !== trouble;
}

function schedule(pause) {
  clearTimeout(timer);
  timer = setTimeout(save, pause);
}

async function save() {
  clearTimeout(timer);
  waitingSince = undefined;
  if (isClosed || !isDirty) return !isClosed;
  hasDraft = cancel.hidden = true;
  document.getElementById("abandoning").hidden = false;
  const sequence = String(++tokenInput("sequence").value);
  const sent = fields();
  const isQueued = enqueue(sent);
  const response = await send(keep.dataset.url, sent);
  const kept = response.ok && (await response.json());
  if (isClosed || sequence !== tokenInput("sequence").value) return response.ok;
  if (kept) {
    report(kept.parted && "parted");
    // A reload, or a restored tab, then comes back to the draft.
    history.replaceState(null, "", kept.url);
    if (!waitingSince) {
      isDirty = false;
      state.textContent = "Draft saved";
      form.dispatchEvent(new Event("kept"));
    }
  } else {
    const trouble = TROUBLES[response.status] ?? "unreached";
    report(isQueued || trouble === "closed" ? trouble : "unheld");
    if (trouble !== "closed" && !waitingSince) schedule(MAX_WAIT);
  }
  return response.ok;
}

function saveNow() {
  isDirty = true;
  return save();
}

function end() {
  isClosed = true;
  dequeue(fields());
  form.dispatchEvent(new Event("kept"));
}

form.addEventListener("edited", () => {
  if (!hasDraft && typedText() === untouched) {
    isDirty = false;
    return form.dispatchEvent(new Event("kept"));
  }
  isDirty = true;
  state.textContent = "";
  waitingSince ??= Date.now();
  schedule(Math.min(PAUSE, waitingSince + MAX_WAIT - Date.now()));
});

form.addEventListener("published", end);
document.addEventListener("visibilitychange", save);
addEventListener("pagehide", save);
addEventListener("online", save);

keep.addEventListener("click", async () => (await saveNow()) && location.assign(keep.dataset.then));

abandon.addEventListener("click", async () => {
  const response = await post(abandon.dataset.url, fields());
  if (!response.ok) return report(TROUBLES[response.status] ?? "unreached");
  end();
  location.assign(cancel.href);
});

document.getElementById("restart").addEventListener("click", () => {
  Object.entries({ id: newId(), tab: newId(), version: 0 }).forEach(([name, value]) => (tokenInput(name).value = value));
  saveNow();
});

flushOutbox(keep.dataset.url, tokenInput("owner").value).then((delivered) => {
  // This page may have been made before the last of its draft arrived.
  if (delivered.includes(location.pathname) && typedText() === untouched) location.reload();
  else if (delivered.length) form.dispatchEvent(new Event("delivered"));
});
