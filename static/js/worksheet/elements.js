// @ts-check
// The parts of a line in the status bar.

/** @param {string} textContent */
export const words = (textContent) => Object.assign(document.createElement("span"), { textContent });

/**
 * The second half of a double click is ignored: by then the button may be one for the next question.
 * @param {string} textContent
 * @param {() => unknown} act
 */
export function button(textContent, act) {
  const onclick = (/** @type {MouseEvent} */ event) => void (event.detail < 2 && act());
  return Object.assign(document.createElement("button"), { type: "button", textContent, onclick });
}
