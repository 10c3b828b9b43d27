// On the home page, sends any drafts that were typed while signed out, and refreshes the list of drafts.

import { flushOutbox } from "./outbox.js";

const desk = document.getElementById("desk");

if ((await flushOutbox(desk.dataset.keep, desk.dataset.owner)).length) {
  const page = new DOMParser().parseFromString(await (await fetch(location)).text(), "text/html");
  const fresh = page.getElementById("desk");
  if (fresh) desk.replaceChildren(...fresh.children);
}
