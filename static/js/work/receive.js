// The grid of samples. It moves and pastes as a worksheet's grids do, but is sent whole and only when asked.

import { announceChange, form, holdsEntry, readCells } from "../worksheet/cells.js";
import { addRow, replaceCells } from "../worksheet/grids.js";
import "../worksheet/keyboard.js";
import { startUndo } from "../worksheet/undo.js";
import { keepDraft } from "./draft.js";

const delivery = document.getElementById("delivery");

delivery.addEventListener("submit", () => {
  delivery.elements.cells.value = JSON.stringify(readCells());
});

// An error holds only for the text that it was found in. Inserting or removing a row moves the text.
const faulty = new Map([...form.querySelectorAll("[aria-invalid]")].map((cell) => [cell, cell.value]));
form.addEventListener("input", () => {
  for (const [cell, text] of faulty) {
    if (cell.value === text) continue;
    for (const name of ["aria-invalid", "aria-describedby"]) cell.removeAttribute(name);
    cell.nextElementSibling.remove();
    faulty.delete(cell);
  }
});

keepDraft(delivery, {
  read: readCells,
  write(cells) {
    replaceCells(cells);
    if (holdsEntry(form.querySelector("tbody tr:last-child"))) addRow(form.querySelector("[data-grid]"));
    announceChange();
  },
});
startUndo();

(form.querySelector("[aria-invalid]") ?? form.querySelector("[data-cell]")).focus();
