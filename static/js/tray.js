// The grid in which a tray of equipment is registered.

import { keepDraft } from "./work/draft.js";
import { startUndo } from "./work/tray-undo.js";
import { blockOf } from "./worksheet/clipboard.js";

const table = document.querySelector("[data-tray]");
const body = table.tBodies[0];
const most = Number(table.dataset.most);
const inputsOf = (row) => [...row.querySelectorAll("input")];

function rowAfter(row) {
  if (row.nextElementSibling || body.rows.length >= most) return row.nextElementSibling;
  const blank = body.appendChild(row.cloneNode(true));
  for (const complaint of blank.querySelectorAll(".complaint")) complaint.remove();
  for (const input of inputsOf(blank)) Object.assign(input, { value: "", placeholder: "", ariaInvalid: null });
  return blank;
}

/** T09 is followed by T10. */
const following = (number) => (/\d$/.test(number) ? number.replace(/\d+$/, (end) => String(Number(end) + 1).padStart(end.length, "0")) : "");

// A suggested number counts only once its row has a value, so that the row after the last tin stays empty.
table.addEventListener("input", ({ target }) => {
  const row = target.closest("tr");
  const [number] = inputsOf(row);
  if (target !== number && !number.value) number.value = number.placeholder;
  const next = rowAfter(row);
  if (next) inputsOf(next)[0].placeholder = following(number.value.trim());
});

table.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  const row = event.target.closest("tr");
  const along = inputsOf(row)[event.target.parentElement.cellIndex + 1];
  const [number, first] = along ? [] : inputsOf(rowAfter(row) ?? row);
  (along ?? (number.placeholder ? first : number)).focus();
});

table.addEventListener("paste", (event) => {
  const block = blockOf(event.clipboardData.getData("text/plain"));
  if (!block) return;
  event.preventDefault();
  const lines = block.map((line) => line.slice(0, line.findLastIndex((cell) => cell.trim()) + 1));
  const column = event.target.parentElement.cellIndex;
  let row = event.target.closest("tr");
  if (lines.length > most - row.sectionRowIndex) return alert(`The limit is ${most} rows at a time. Nothing was pasted.`);
  if (lines.some((line) => line.length > row.cells.length - column)) return alert("That block is wider than the grid from this cell. Nothing was pasted.");
  for (const line of lines) {
    line.forEach((cell, index) => (inputsOf(row)[column + index].value = cell.trim()));
    row = rowAfter(row);
  }
  announceChange();
});

const announceChange = () => table.closest("form").dispatchEvent(new Event("input", { bubbles: true }));
const cells = () => [...body.rows].flatMap((row, index) => inputsOf(row).map((input) => [`${index}.${input.name}`, input]));
const grid = {
  read: () => Object.fromEntries(cells().filter(([, input]) => input.value).map(([path, input]) => [path, input.value])),
  write(texts) {
    const last = Math.max(0, ...Object.keys(texts).map((path) => parseInt(path)));
    while (body.rows.length <= last + 1 && rowAfter(body.lastElementChild));
    for (const [path, input] of cells()) input.value = texts[path] ?? "";
    for (const row of [...body.rows].slice(1)) inputsOf(row)[0].placeholder = following(inputsOf(row.previousElementSibling)[0].value.trim());
    announceChange();
  },
};
keepDraft(table.closest("form"), grid);
startUndo(table, grid);
