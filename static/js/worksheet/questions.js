// @ts-check
// Asking what is meant by a number such as 1,250, or by a sieve such as 0.75. The bar asks about one cell at a time.

import { announceChange, cellAt, columnOf, setText, textOf } from "./cells.js";
import { labelOf } from "./conflict.js";
import { button, words } from "./elements.js";
import { editsSoFar } from "./server.js";

/** @typedef {{ label: string, text: string }} Meaning */

const panel = /** @type {HTMLElement | null} */ (document.querySelector("[data-question]"));
let shown = "";

/** @param {Meaning} meaning */
const kindOf = ({ label }) => label.replace(/[-\d.,/ ]/g, "");

/** @param {{ questions: Record<string, Meaning[]>, asOf: number }} state */
export function showQuestion({ questions, asOf }) {
  // The answer to an earlier edit may be about rows that have moved since.
  if (!panel || asOf < editsSoFar()) return;
  const asked = Object.entries(questions)
    .filter(([path]) => cellAt(path))
    .map(([path, meanings]) => ({ path, meanings, typed: textOf(cellAt(path)) }));
  // Buttons that were replaced under the pointer would miss their click.
  if (shown === JSON.stringify(asked)) return;
  shown = JSON.stringify(asked);
  panel.hidden = !asked.length;
  if (!asked.length) return;

  /**
   * @param {typeof asked} cells
   * @param {number} choice
   */
  function answer(cells, choice) {
    for (const { path, meanings, typed } of cells) {
      if (cellAt(path) && textOf(cellAt(path)) === typed) setText(cellAt(path), meanings[choice].text);
    }
    announceChange();
  }

  const [first] = asked;
  const kinds = (/** @type {typeof first} */ one) => `${columnOf(one.path)} ${one.meanings.map(kindOf)}`;
  const alike = asked.filter((one) => kinds(one) === kinds(first));
  const all = Object.assign(document.createElement("input"), { type: "checkbox" });
  const forAll = Object.assign(document.createElement("label"), { className: "tick", hidden: alike.length < 2 });
  forAll.append(all, ` Likewise for all ${alike.length} in this column`);
  panel.replaceChildren(
    words(`${labelOf(first.path)}: what is “${first.typed}”?`),
    forAll,
    ...first.meanings.map(({ label }, choice) => button(label, () => answer(all.checked ? alike : [first], choice))),
  );
}
