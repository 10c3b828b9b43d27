// Closes the type finder, and updates the warning that content and carrier types do not fit.

const form = document.getElementById("editor");

form.addEventListener("click", ({ target }) => target.closest(".finder li button") && close(target.closest(".finder")));
form.addEventListener("keydown", ({ key, target }) => key === "Escape" && close(target.closest(".finder")));

function close(finder) {
  finder?.removeAttribute("open");
  finder?.querySelector("summary").focus();
}

// Every preview repeats the advice, and a screen reader would read it out again each time.
form.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
  if (detail.target.matches(".fit") && detail.target.textContent === detail.fragment.textContent) detail.shouldSwap = false;
});
