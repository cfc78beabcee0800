// @ts-check
// The copy of a sheet that this browser keeps until the server has it. A browser may refuse storage, or have none left.

import { form } from "./cells.js";

const key = `soillab ${form?.dataset.user} ${form?.dataset.address}`;
let keeping = true;

/** Whether the last attempt to keep a copy worked. */
export const isKeeping = () => keeping;

/** @param {object} copy */
export function keepCopy(copy) {
  try {
    localStorage.setItem(key, JSON.stringify(copy));
    keeping = true;
  } catch {
    keeping = false;
  }
}

export function forgetCopy() {
  try {
    localStorage.removeItem(key);
  } catch {
    // Then nothing was kept.
  }
}

export function keptCopy() {
  try {
    const copy = JSON.parse(localStorage.getItem(key) ?? "null");
    return copy?.typed && copy.saved ? copy : null;
  } catch {
    return null;
  }
}
