// The sheet as data: the text of each cell, by its dotted path. Everything else reads and writes through here.

export const form = document.getElementById("sheet");
export const editable = "editable" in form.dataset;

export const cellsIn = (element) => [...element.querySelectorAll("[data-cell]")];
export const cellAt = (path) => form.querySelector(`[name="${CSS.escape(path)}"]`);
export const columnOf = (path) => path.replace(/\.\d+/g, "");
export const isWithin = (path, ancestor) => path === ancestor || path.startsWith(`${ancestor}.`);

/** A choice left at its default counts as empty, or every blank row would hold something. */
export function textOf(cell) {
  if (cell.type === "checkbox") return cell.checked ? "on" : "";
  return cell.value === cell.dataset.default ? "" : cell.value.trim();
}

export function setText(cell, text) {
  if (cell.type === "checkbox") {
    cell.checked = /^(on|yes|y|true|x|1)$/i.test(text);
  } else if (cell.tagName === "SELECT") {
    const wanted = (text || cell.dataset.default || "").toLowerCase();
    const option = [...cell.options].find((one) => [one.value.toLowerCase(), one.text.toLowerCase()].includes(wanted));
    // What was pasted stays, with the server's error beside it, even if it is not on the list.
    (option ?? cell.appendChild(new Option(text, text))).selected = true;
  } else if (cell.value !== text) {
    cell.value = text;
  }
}

export const holdsEntry = (element) => cellsIn(element).some((cell) => textOf(cell) && !("planned" in cell.dataset));

export function readCells(element = form) {
  return Object.fromEntries(cellsIn(element).map((cell) => [cell.name, textOf(cell)]).filter(([, text]) => text));
}

export function readDetails() {
  return Object.fromEntries([...form.querySelectorAll("[data-details] [name]")].map((one) => [one.name, one.validity.badInput ? "unfinished" : one.value]));
}

/** Tell the rest of the page that cells were changed by a script. */
export function announceChange() {
  form.dispatchEvent(new Event("input", { bubbles: true }));
}

export const isShown = (element) => element.offsetParent !== null && !element.matches(".inapplicable");
