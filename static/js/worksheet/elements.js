// @ts-check
// The parts of a line in the status bar.

/** @param {string} textContent */
export const words = (textContent) => Object.assign(document.createElement("span"), { textContent });

/**
 * @param {string} textContent
 * @param {() => unknown} onclick
 */
export const button = (textContent, onclick) =>
  Object.assign(document.createElement("button"), { type: "button", textContent, onclick });
