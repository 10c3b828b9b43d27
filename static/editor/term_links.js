// The links from fields and values to their vocabulary terms.
// They stay out of the tab order, which they would double. F1 follows the nearest one.

const form = document.getElementById("editor");

form.addEventListener("keydown", (event) => {
  if (event.key !== "F1") return;
  const own = event.target.closest(".combobox, .choice")?.querySelector(".open:not([hidden])");
  const link = own ?? event.target.closest(".field")?.querySelector(":scope > .help a");
  if (!link) return;
  event.preventDefault();
  link.click();
});

form.addEventListener("change", ({ target }) => {
  const link = target.closest(".choice")?.querySelector(".open");
  if (!link) return;
  link.href = `${link.dataset.byIri}?${new URLSearchParams({ iri: target.value })}`;
  link.hidden = !target.value;
});
