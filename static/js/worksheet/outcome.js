// Showing what the server made of the readings, without touching any cell's text or the focus.

import { cellAt, cellsIn, editable, form, isShown, isWithin } from "./cells.js";
import { choose, chosenRow } from "./panels.js";

const cellMessage = document.querySelector("[data-cell-message]");
const lastHtml = new WeakMap();

function keepingOpen(element, change) {
  const open = [...element.querySelectorAll("details[open]")].map((one) => one.dataset.keep);
  change();
  for (const details of element.querySelectorAll("details")) details.open = open.includes(details.dataset.keep);
}

function replaceContent(element, html) {
  if (lastHtml.get(element) === html) return;
  lastHtml.set(element, html);
  keepingOpen(element, () => (element.innerHTML = html));
}

function showParts(state, names) {
  for (const name of names) {
    for (const element of document.querySelectorAll(`[data-live="${name}"]`)) replaceContent(element, state.html[name]);
  }
}

/** Where the charts of the state's row go, if that row is still the one on show. */
function rowFigures({ row }) {
  const details = row && row === chosenRow() && form.querySelector(`[data-panel="${CSS.escape(row)}"]`)?.closest("[data-row-details]");
  return details ? details.querySelector(":scope > [data-row-figures]") : null;
}

/** The parts whose change moves no chart on the screen. */
export function showCharts(state) {
  showParts(state, ["headlines"]);
  if (state.drawings) return showPreviewedCharts(state);
  showParts(state, ["charts"]);
  const figures = rowFigures(state);
  if (figures && !figures.hasChildNodes()) lastHtml.delete(figures);
  if (figures) replaceContent(figures, state.row_html.trim());
}

/** A preview has only the charts that were on the screen. The others fade if the save that redraws them is late. */
function showPreviewedCharts(preview) {
  for (const figure of document.querySelectorAll(".worksheet figure[data-chart]")) {
    lastHtml.delete(figure.parentElement);
    const drawing = preview.drawings[figure.dataset.chart];
    if (drawing) figure.querySelector("svg").outerHTML = drawing;
    figure.classList.toggle("outdated", !drawing);
  }
  const figures = rowFigures(preview);
  if (!figures) return;
  lastHtml.delete(figures);
  keepingOpen(figures, () => {
    for (const working of figures.querySelectorAll(".row-working")) working.remove();
    figures.insertAdjacentHTML("beforeend", preview.row_working.trim());
  });
}

/** On a tablet the results are below the sheet, so the bar says when there is something to read there. */
function countRemarks({ errors, warnings }) {
  const link = document.querySelector("[data-to-results]");
  if (!link) return;
  const [kind, { length }] = errors.length ? ["error", errors] : ["warning", warnings];
  link.textContent = length ? `${length} ${kind}${length > 1 ? "s" : ""}` : "Results";
  link.dataset.toResults = length ? kind : "";
}

export function showOutcome(state) {
  showCharts(state);
  showParts(state, Object.keys(state.html));
  countRemarks(state);
  for (const cell of form.querySelectorAll("td.derived")) {
    replaceContent(cell, state.derived[cell.parentElement.dataset.row + cell.dataset.column] ?? "");
  }
  const reason = cellAt("details-adjustment_reason");
  if (reason) reason.closest(".field").hidden = !state.adjusted;
  markCells(state);
}

function markCells({ errors, warnings }) {
  for (const note of form.querySelectorAll("[data-note]")) note.remove();
  for (const marked of form.querySelectorAll("[data-message], tr.faulty")) {
    marked.classList.remove("unusual", "faulty");
    for (const name of ["aria-invalid", "aria-describedby", "data-message"]) marked.removeAttribute(name);
  }
  for (const { field, message } of warnings) {
    const cell = cellAt(field);
    cell?.classList.add("unusual");
    cell?.setAttribute("data-message", message);
  }
  errors.forEach(({ field, message }, index) => {
    const cell = cellAt(field);
    const place = cell ?? placeOf(field);
    const note = Object.assign(document.createElement("p"), { className: "complaint", id: `error-${index}`, textContent: message });
    note.dataset.note = "";
    const beside = place?.closest(".inputs, .field") ?? place?.closest("[data-grid]")?.querySelector(":scope > [data-complaints]");
    beside?.append(note);
    place?.closest("tr")?.classList.add("faulty");
    for (const [name, value] of Object.entries({ "aria-invalid": "true", "aria-describedby": note.id, "data-message": message })) {
      cell?.setAttribute(name, value);
    }
  });
  showCellMessage();
}

/** The first cell of the row, grid or group at a path. */
const placeOf = (path) => cellsIn(form).find((cell) => isWithin(cell.name, path));

function showCellMessage() {
  if (!editable) return;
  cellMessage.textContent = document.activeElement.dataset?.message ?? "";
  cellMessage.classList.toggle("error", document.activeElement.ariaInvalid === "true");
}
form.addEventListener("focusin", showCellMessage);

// A warning or an error in the list leads to its cell.
document.addEventListener("click", (event) => {
  const path = event.target.closest("[data-go]")?.dataset.go;
  if (path === undefined) return;
  event.preventDefault();
  const cells = cellsIn(form).filter((cell) => isWithin(cell.name, path));
  choose(cells[0]?.closest("[data-panel]"));
  cells.find(isShown)?.focus();
});
