// @ts-check
// When the project's units are changed, an open page goes on working in its own. It is drawn again in the new ones once
// all is saved and the typing has stopped, since a number that changed under the typist would be finished wrongly.

import { editable, form } from "./cells.js";
import { button, words } from "./elements.js";
import { flush, isSaved } from "./saving.js";

/** @typedef {{ units_name: string, new_units_name?: string }} State */

const QUIET_MS = 3000;
const notice = /** @type {HTMLElement} */ (document.querySelector("[data-units-notice]"));
let isOutdated = false;
let timer = 0;

function redraw() {
  if (form) form.inert = true;
  history.replaceState({ unitsChanged: true }, "", location.pathname);
  location.reload();
}

function redrawWhenQuiet() {
  clearTimeout(timer);
  const isBusy = () => !isSaved() || document.querySelector("dialog[open], .handle.held");
  if (isOutdated) timer = setTimeout(() => (isBusy() ? redrawWhenQuiet() : redraw()), QUIET_MS);
}

/** @param {State} state */
function note({ units_name, new_units_name }) {
  if (isOutdated === Boolean(new_units_name)) return;
  isOutdated = !isOutdated;
  notice.hidden = !isOutdated;
  notice.replaceChildren(
    words(`The project's units were changed to ${new_units_name}. This page stays in ${units_name} until you pause.`),
    button("Change now", async () => (await flush()) && redraw()),
  );
  redrawWhenQuiet();
}

/** @param {State} first */
export function followUnits(first) {
  if (!editable || !form) return;
  if (history.state?.unitsChanged) {
    history.replaceState(null, "");
    notice.hidden = false;
    notice.replaceChildren(
      words(`The project's units were changed. This sheet now shows ${first.units_name}, with your readings converted.`),
      button("Close", () => (notice.hidden = true)),
    );
  }
  note(first);
  form.addEventListener("sheet:state", (event) => note(/** @type {CustomEvent<State>} */ (event).detail));
  for (const sign of ["input", "keydown", "pointerdown"]) document.addEventListener(sign, redrawWhenQuiet, true);
}
