// Suggestions under the search box. Without this script it is a plain form.

const PAUSE = 120;

function enhance(box) {
  const input = box.querySelector("input");
  const list = box.querySelector("[role=listbox]");
  let asking = new AbortController();
  let timer;

  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false", autocomplete: "off" });
  input.setAttribute("aria-controls", list.id);

  const active = () => list.querySelector("[aria-selected=true]");

  function activate(option) {
    active()?.removeAttribute("aria-selected");
    input.removeAttribute("aria-activedescendant");
    if (!option) return;
    option.ariaSelected = "true";
    input.setAttribute("aria-activedescendant", option.id);
  }

  function show(options) {
    activate(null);
    list.innerHTML = options;
    list.hidden = !list.children.length;
    input.ariaExpanded = String(!list.hidden);
  }

  function stop() {
    clearTimeout(timer);
    asking.abort();
  }

  function close() {
    stop();
    show("");
  }

  async function ask() {
    asking = new AbortController();
    const typed = new URLSearchParams({ q: input.value, in: input.form.elements.in?.value ?? "" });
    try {
      const answer = await fetch(`${box.dataset.suggest}?${typed}`, { signal: asking.signal, redirect: "error" });
      show(answer.ok ? await answer.text() : "");
    } catch (error) {
      if (error.name !== "AbortError") show("");
    }
  }

  input.addEventListener("input", () => {
    stop();
    activate(null);
    timer = setTimeout(ask, PAUSE);
  });

  input.addEventListener("keydown", (event) => {
    if (list.hidden || event.isComposing) return;
    if (event.key === "ArrowDown") activate(active() ? active().nextElementSibling : list.firstElementChild);
    else if (event.key === "ArrowUp") activate(active() ? active().previousElementSibling : list.lastElementChild);
    else if (event.key === "Enter" && active()) active().click();
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });

  input.addEventListener("blur", close);
  // Otherwise the box would lose focus, and the list would close before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
}

document.querySelectorAll(".search-box").forEach(enhance);
