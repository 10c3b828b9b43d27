// What was typed while signed out joins the list of drafts.

import { sendHeld } from "./sending.js";

const desk = document.getElementById("desk");

if ((await sendHeld(desk.dataset.keep, desk.dataset.owner)).length) {
  const page = new DOMParser().parseFromString(await (await fetch(location)).text(), "text/html");
  const fresh = page.getElementById("desk");
  if (fresh) desk.replaceChildren(...fresh.children);
}
