// The heartbeat: reports this tab's open records, and shows who else has them open and who has saved them.

import "./autosave.js";
import { post } from "./outbox.js";

const INTERVAL = 15_000;

const form = document.getElementById("editor");
const news = document.getElementById("news");
const fields = (selector) => [...form.querySelectorAll(selector)].map((input) => [input.name, input.value]);
const words = (element) => element.textContent.replace(/\s+/g, "");

async function beat() {
  const response = await post(news.dataset.url, fields('[name^="draft."], [name=record]'));
  if (!response.ok) return;
  const { body } = new DOMParser().parseFromString(await response.text(), "text/html");
  // A screen reader would read the same news out again.
  if (words(body) !== words(news)) news.replaceChildren(...body.children);
}

if (fields("[name=record]").some(([, header]) => JSON.parse(header).revision)) {
  beat();
  setInterval(beat, INTERVAL);
  form.addEventListener("delivered", beat);
  addEventListener("focus", beat);
  addEventListener("pagehide", () => post(news.dataset.url, fields('[name^="draft."]')));
}
