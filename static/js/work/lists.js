// Ticking many rows, and working through a list or the checker's queue by keyboard.

import "./ticks.js";

const BOX = "tbody [type=checkbox]";

function showCount() {
  for (const form of document.querySelectorAll("[data-ticks]")) {
    const unseen = form.querySelectorAll("[data-kept-tick]").length;
    const count = form.querySelectorAll(`${BOX}:checked`).length + unseen;
    form.querySelector("[data-tick-count]").textContent = `${count} ticked${unseen ? `, ${unseen} not shown here` : ""}`;
  }
}

document.addEventListener("click", ({ target }) => {
  const header = target.closest("[data-tick-column]")?.closest("th");
  if (!header) return;
  const boxes = [...header.closest("table").querySelectorAll(BOX)].filter((box) => box.closest("td").cellIndex === header.cellIndex);
  const ticked = target.checked ?? boxes.some((box) => !box.checked);
  for (const box of boxes) box.checked = ticked;
  header.dispatchEvent(new Event("change", { bubbles: true }));
});

document.addEventListener("change", ({ target }) => {
  if (target.matches(".filters select")) target.form.requestSubmit();
  showCount();
});

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

function moveInMatrix(cell, [down, along]) {
  const { rows } = cell.closest("tbody");
  rows[cell.parentElement.sectionRowIndex + down]?.cells[cell.cellIndex + along]?.querySelector("td input, td a")?.focus();
}

function moveInList(step) {
  const rows = [...document.querySelectorAll("[data-stop]")];
  const at = rows.indexOf(document.activeElement.closest("[data-stop]"));
  rows[at < 0 ? 0 : at + step]?.querySelector("a").focus();
}

document.addEventListener("keydown", (event) => {
  const { target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector("dialog[open]")) return;
  const row = target.closest("[data-stop]");
  const key = event.key.toLowerCase();
  const shortcut = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
  const wantsFocus = document.querySelector(`[data-focus-key="${CSS.escape(key)}"]`);
  if (row && key === "enter" && target.matches("input")) {
    // Enter in a comment ticks its test. It must not approve the whole list.
    row.querySelector(BOX).checked = true;
    row.querySelector("a").focus();
  } else if (target.matches("input:read-write, textarea:read-write, select")) return;
  else if (event.key in ARROWS && target.closest(".matrix td")) moveInMatrix(target.closest("td"), ARROWS[event.key]);
  else if (shortcut) shortcut.click();
  else if (wantsFocus) wantsFocus.focus();
  else if (key === "j" || key === "k") moveInList(key === "j" ? 1 : -1);
  else if (key === "x" && row) row.querySelector(BOX).click();
  else return;
  event.preventDefault();
  showCount();
});

// A checker reads the working of every headline result.
for (const summary of document.querySelectorAll(".checking summary.main")) summary.parentElement.open = true;
showCount();
