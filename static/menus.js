// A menu is a <details>, which by itself stays open until its own summary is pressed again.

const open = () => [...document.querySelectorAll(".menu[open]")];

addEventListener("click", (event) => {
  for (const menu of open()) if (!event.composedPath().includes(menu)) menu.open = false;
});

addEventListener("keydown", ({ key, target }) => {
  for (const menu of key === "Escape" ? open() : []) {
    menu.open = false;
    if (menu.contains(target)) menu.querySelector("summary").focus();
  }
});
