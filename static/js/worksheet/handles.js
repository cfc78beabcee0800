// Dragging a construction on its chart types the new position into the sheet.

import { announceChange, form, setText } from "./cells.js";
import { trust } from "./certain.js";
import { reach, replaceCells } from "./grids.js";

const BEND = { linear: (value) => value, log: (value) => 10 ** value, sqrt: (value) => Math.max(value, 0) ** 2 };

/** `mapping` is the chart's own account of an axis: its kind, its limits, and the pixels at which they lie. */
function valueAt(mapping, pixel) {
  const [kind, ...numbers] = mapping.split(" ");
  const [low, high, start, end] = numbers.map(Number);
  const share = Math.min(Math.max((pixel - start) / (end - start), 0), 1);
  const value = BEND[kind](low + share * (high - low));
  if (kind !== "linear") return String(Number(value.toPrecision(3)));
  return String(Number(value.toFixed(Math.min(Math.max(3 - Math.floor(Math.log10(high - low)), 0), 20))));
}

// A finger never lands quite still, and a tap must not turn an automatic construction into an adjusted one.
const LEAST_DRAG_PX = 4;

let held = null;
export const isDragging = () => Boolean(held);

document.addEventListener("pointerdown", (event) => {
  const handle = event.target.closest?.("[data-handle]");
  if (!handle) return;
  event.preventDefault();
  const chart = handle.ownerSVGElement;
  // The chart is redrawn during the drag, so keep the frame as it was when the drag began.
  held = { ...handle.dataset, x: chart.dataset.x, y: chart.dataset.y, toChart: chart.getScreenCTM().inverse(), start: event };
  handle.classList.add("held");
});

document.addEventListener("pointermove", (event) => {
  if (!held || (held.start && Math.hypot(event.clientX - held.start.clientX, event.clientY - held.start.clientY) < LEAST_DRAG_PX)) return;
  held.start = null;
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(held.toChart);
  const handle = document.querySelector(`[data-x-field="${CSS.escape(held.xField)}"][data-y-field="${CSS.escape(held.yField)}"]`);
  for (const [path, mapping, pixel, attribute] of [[held.xField, held.x, x, "cx"], [held.yField, held.y, y, "cy"]]) {
    if (!path) continue;
    setText(reach(path), valueAt(mapping, pixel));
    trust({ [path]: valueAt(mapping, pixel) });
    handle?.setAttribute(attribute, pixel);
  }
  announceChange();
});

function drop() {
  if (!held) return;
  held = null;
  document.querySelector(".handle.held")?.classList.remove("held");
  form.dispatchEvent(new Event("sheet:dropped"));
}
for (const ending of ["pointerup", "pointercancel"]) document.addEventListener(ending, drop);

// Without this, a finger on a handle scrolls the page.
document.addEventListener("touchstart", (event) => event.target.closest?.("[data-handle]") && event.preventDefault(), { passive: false });

document.addEventListener("click", ({ target }) => {
  if (!target.dataset?.reset) return;
  replaceCells({}, target.dataset.reset);
  announceChange();
});
