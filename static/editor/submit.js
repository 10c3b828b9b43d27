// Submitting the form: shows each error of a failed save beside its field, and warns before unsaved work is lost.

import { csrfToken } from "./drafts/outbox.js";
import { focusIn } from "./values.js";

const form = document.getElementById("editor");
const problems = document.getElementById("problems");
let unsaved = false;

const placeOf = (reason) =>
  reason.dataset.places.split(" ").map((id) => document.getElementById(id)).find(Boolean);

function clear(within) {
  within.querySelectorAll(".problem").forEach((problem) => problem.remove());
  for (const input of within.querySelectorAll("[aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
}

function mark(reason, number) {
  const place = placeOf(reason);
  if (!place) return;
  const note = Object.assign(document.createElement("p"), { className: "problem", id: `problem-${number}` });
  note.textContent = reason.textContent;
  (place.closest(".field > .values > .value") ?? place).append(note);
  place.classList.add("offer");
  const input = [...place.querySelectorAll("input[type=text], textarea, select")].find((each) => each.offsetParent);
  input?.setAttribute("aria-invalid", "true");
  input?.setAttribute("aria-describedby", note.id);
  const sheet = place.closest(".sheet")?.getAttribute("aria-label");
  if (sheet) reason.prepend(`${sheet}: `);
}

function fail(status) {
  const notice = document.getElementById("failure").content.cloneNode(true);
  const shown = notice.querySelector(`[data-status="${status}"]`) ?? notice.querySelector("[data-status=other]");
  notice.querySelectorAll("[data-status]").forEach((line) => line === shown || line.remove());
  problems.replaceChildren(notice);
}

form.addEventListener("htmx:configRequest", ({ detail }) => {
  const token = csrfToken();
  if (token && detail.verb === "post") detail.parameters.csrfmiddlewaretoken = token;
});

form.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
  if (!detail.xhr.getResponseHeader("HX-Redirect")) return;
  unsaved = false;
  if (detail.target === problems) form.dispatchEvent(new Event("published"));
});

form.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!detail.isError) return;
  if (detail.target === problems && detail.serverResponse.includes("data-refusal")) {
    Object.assign(detail, { shouldSwap: true, isError: false });
  } else {
    fail(detail.xhr.status);
  }
});
form.addEventListener("htmx:sendError", () => fail(0));

problems.addEventListener("htmx:afterSwap", () => {
  clear(form);
  problems.querySelectorAll("[data-places]").forEach(mark);
  problems.querySelector(".clash:not(:has(:checked)) input")?.focus();
});

problems.addEventListener("click", ({ target }) => {
  const place = target.dataset.places && placeOf(target);
  if (place) focusIn(place);
});

form.addEventListener("input", ({ target }) => {
  if (target.hasAttribute("aria-invalid")) {
    document.getElementById(target.getAttribute("aria-describedby"))?.remove();
    target.removeAttribute("aria-invalid");
  }
});

form.addEventListener("edited", () => (unsaved = true));
form.addEventListener("kept", () => (unsaved = false));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
