// Adds a row to the credits in the clean-up form.

const button = document.getElementById("add-credit");

if (button) {
  const rows = document.getElementById("credits");
  const total = rows.querySelector("[name$=TOTAL_FORMS]");
  button.hidden = false;
  button.addEventListener("click", () => {
    const blank = document.getElementById("blank-credit").innerHTML;
    rows.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value++));
    rows.lastElementChild.querySelector("input").focus();
  });
}
