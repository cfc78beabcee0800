// @ts-check
// When the project's units are changed, an open page goes on working in its own until it is asked to change. A pause is
// no sign that a reading is finished, and one that changed under the typist would be finished wrongly.

import { editable, form } from "./cells.js";
import { button, words } from "./elements.js";
import { flush } from "./saving.js";

/** @typedef {{ units_name: string, new_units_name?: string }} State */

const notice = /** @type {HTMLElement} */ (document.querySelector("[data-units-notice]"));
let isOutdated = false;

function redraw() {
  if (form) form.inert = true;
  history.replaceState({ unitsChanged: true }, "", location.pathname);
  location.reload();
}

/** @param {State} state */
function note({ units_name, new_units_name }) {
  if (isOutdated === Boolean(new_units_name)) return;
  isOutdated = !isOutdated;
  notice.hidden = !isOutdated;
  notice.replaceChildren(
    words(`The project's units were changed to ${new_units_name}. This page stays in ${units_name} until you change it.`),
    button("Change now", async () => (await flush()) && redraw()),
  );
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
}
