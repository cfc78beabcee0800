// Moving and pasting as in a spreadsheet.

import { announceChange, cellsIn, editable, form, holdsEntry, isShown, setText, textOf } from "./cells.js";
import { blockOf, withoutThousands } from "./clipboard.js";
import { addRow, gridOf, panelsOf, rowsOf } from "./grids.js";
import { endStep } from "./undo.js";

const shownCells = (element) => cellsIn(element).filter(isShown);

function go(cell) {
  cell?.focus();
  cell?.select?.();
  return Boolean(cell);
}

function sameColumn(cell, row) {
  return row && shownCells(row.cells[cell.closest("td").cellIndex])[0];
}

// Moving on passes over a sieve's size or a load that is filled in already: the next number typed is its reading.
const isSetOut = (cell) => "planned" in cell.dataset && Boolean(cell.value);

function leave(cell, step) {
  const outside = shownCells(form).filter((one) => one === cell || !(cell.closest("table")?.contains(one) || isSetOut(one)));
  return go(outside[outside.indexOf(cell) + step]);
}

function toOtherRow(cell, step) {
  const row = cell.closest("tr");
  const other = step < 0 ? row.previousElementSibling : (row.nextElementSibling ?? (holdsEntry(row) && addRow(gridOf(row))));
  return other ? go(sameColumn(cell, other) ?? shownCells(other)[0]) : false;
}

function alongRow(cell, step) {
  const cells = shownCells(cell.closest("tr"));
  return go(cells[cells.indexOf(cell) + step]);
}

// Enter after a run of Tabs goes back under the cell where the run began.
let runStart = null;

function enter(cell, step) {
  if (!cell.closest("tr")) return leave(cell, step);
  const start = runStart?.closest("tr") === cell.closest("tr") ? runStart : cell;
  if (!gridOf(cell).matches(".transposed")) return toOtherRow(start, step) || leave(cell, step);
  const next = cell.closest("tr")[step > 0 ? "nextElementSibling" : "previousElementSibling"];
  return alongRow(cell, step) || (next ? go(shownCells(next).at(step > 0 ? 0 : -1)) : leave(cell, step));
}

function arrow(cell, key) {
  const step = key === "ArrowUp" || key === "ArrowLeft" ? -1 : 1;
  const vertical = key === "ArrowUp" || key === "ArrowDown";
  if (vertical && cell.tagName === "SELECT") return false;
  const { selectionStart: start, selectionEnd: end, value } = cell;
  const caretCanMove = typeof start === "number" && end - start < value.length && (step < 0 ? end > 0 : start < value.length);
  if (!vertical && caretCanMove) return false;
  if (!cell.closest("tr")) return leave(cell, step);
  const moved = vertical === gridOf(cell).matches(".transposed") ? alongRow(cell, step) : toOtherRow(cell, step);
  return moved || (vertical && leave(cell, step));
}

function noteRun(cell) {
  if (runStart?.closest("tr") !== cell.closest("tr")) runStart = cell;
}

/** "right" or "enter", for a keypad that has neither. */
export function press(cell, key, step = 1) {
  if (key === "enter") {
    enter(cell, step);
    runStart = null;
  } else {
    noteRun(cell);
    const cells = shownCells(form).filter((one) => one === cell || !isSetOut(one));
    if (!(gridOf(cell)?.matches(".transposed") && cell.closest("tr") && toOtherRow(cell, 1))) go(cells[cells.indexOf(cell) + 1]);
  }
}

/** Ditto, for a temperature or a mould that does not change. */
function copyFromRowBefore(cell) {
  const source = sameColumn(cell, cell.closest("tr").previousElementSibling);
  if (!source) return;
  endStep();
  setText(cell, source.type === "checkbox" ? textOf(source) : source.value);
  cell.dispatchEvent(new Event("input", { bubbles: true }));
}

form.addEventListener("keydown", (event) => {
  const { target: cell, key } = event;
  if (!cell.matches("[data-cell]") || event.altKey || event.isComposing) return;
  if (event.ctrlKey || event.metaKey) {
    if (key !== "d" || !editable || !cell.closest("tr")) return;
    event.preventDefault();
    copyFromRowBefore(cell);
  } else if (key === "Tab") {
    noteRun(cell);
  } else if (key === "Enter") {
    event.preventDefault();
    press(cell, "enter", event.shiftKey ? -1 : 1);
  } else if (key.startsWith("Arrow") && !event.shiftKey && arrow(cell, key)) {
    event.preventDefault();
    runStart = null;
  }
});
form.addEventListener("pointerdown", () => (runStart = null));
form.addEventListener("submit", (event) => event.preventDefault());

/** Whether a block begins with its headings: words over every column of numbers. "n/a" or "4o.2" beside a number is a reading. */
function isHeading([first, second], cells) {
  const isNumber = (text) => /^[-−+]?[\d.,]+(e[-+]?\d+)?$/i.test(text ?? "");
  const numeric = first.map((_, column) => column).filter((column) => cells[column]?.matches(".number"));
  const isWords = (column) => /^\p{L}/u.test(first[column]) && !/^no\.? ?\d/i.test(first[column]);
  return Boolean(second) && numeric.length > 1 && numeric.every(isWords) && numeric.some((column) => isNumber(second[column]));
}

function pasteBlock(cell, block, place) {
  const grid = gridOf(cell);
  let lines = grid.matches(".transposed")
    ? Array.from({ length: Math.max(...block.map((line) => line.length)) }, (_, i) => block.map((line) => line[i] ?? ""))
    : block;
  let row = cell.closest("tr");
  const columns = [...row.cells].filter((one) => !one.hidden && one.cellIndex >= cell.closest("td").cellIndex && cellsIn(one).length);
  const indexes = columns.map((one) => one.cellIndex);
  if (isHeading(lines, indexes.flatMap((index) => cellsIn(row.cells[index])))) lines = lines.slice(1);
  const room = Number(grid.dataset.maxRows) - row.sectionRowIndex;
  const width = indexes.flatMap((index) => cellsIn(row.cells[index])).length;
  if (lines.length > Math.min(room, 1000)) return `That is ${lines.length} rows, too many to paste here. Nothing was pasted. ${room > 1000 ? "Save them as a file, and use “Load a file” under the grid." : `This grid has room for ${room} from here.`}`;
  // Dropping the overhang in silence would hide a block pasted one column too far along.
  const overhang = lines.some((line) => line.slice(width).some(Boolean));
  lines.forEach((line, count) => {
    if (count) row = row.nextElementSibling ?? addRow(grid);
    const cells = indexes.flatMap((index) => cellsIn(row.cells[index]));
    line.slice(0, width).forEach((text, column) => place(cells[column], text));
  });
  // A whole stack of sieves, or sequence of loads, takes the place of the prefilled one.
  if ("planned" in cell.dataset && cell.closest("tr").sectionRowIndex === 0 && lines.length > 1) {
    const rest = [...rowsOf(grid).slice(lines.length), ...panelsOf(grid).slice(lines.length)];
    if (!rest.some(holdsEntry)) rest.forEach((part) => part.remove());
  }
  return overhang ? "The block was wider than the grid from this cell, so its last columns were left out. Check what landed where." : "";
}

form.addEventListener("paste", (event) => {
  const cell = event.target;
  const block = blockOf(event.clipboardData.getData("text/plain"));
  if (!editable || !cell.matches("[data-cell]") || !block) return;
  event.preventDefault();
  const pasted = new Map();
  const place = (target, text) => {
    pasted.set(target, textOf(target));
    setText(target, text);
  };
  let complaint = "";
  if (cell.closest("tr")) {
    complaint = pasteBlock(cell, block, place);
  } else {
    const cells = shownCells(cell.closest(".readings"));
    block.flat().forEach((one, index) => {
      const target = cells[cells.indexOf(cell) + index];
      if (target) place(target, one);
    });
  }
  const numbers = [...pasted.keys()].filter((one) => one.matches(".number"));
  withoutThousands(numbers.map(textOf)).forEach((text, index) => setText(numbers[index], text));
  form.dispatchEvent(new CustomEvent("sheet:pasted", { detail: pasted }));
  announceChange();
  setTimeout(endStep);
  if (complaint) alert(complaint);
});
