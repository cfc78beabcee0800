// @ts-check
// Undo and redo for the tray. The worksheet's own needs a name for each cell, and a tray's cells share their column's.

/**
 * @param {HTMLElement} table
 * @param {{read: () => Record<string, string>, write: (cells: Record<string, string>) => void}} grid
 */
export function startUndo(table, { read, write }) {
  const button = /** @type {HTMLButtonElement} */ (document.querySelector("[data-undo]"));
  const now = () => JSON.stringify(read());
  // The tray as it stood between one action and the next, the latest last; and the states that were undone.
  const past = [now()];
  /** @type {string[]} */
  let future = [];

  function endStep() {
    if (now() === past.at(-1)) return;
    past.push(now());
    future = [];
  }

  /** @param {boolean} back */
  function step(back) {
    endStep();
    if (back && past.length > 1) future.push(...past.splice(-1));
    else if (!back) past.push(...future.splice(-1));
    write(JSON.parse(past[past.length - 1]));
  }

  for (const start of ["pointerdown", "focusin", "paste"]) document.addEventListener(start, endStep, true);
  document.addEventListener("input", () => (button.disabled = past.length < 2 && now() === past[0]));
  button.addEventListener("click", () => step(true));
  table.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
    event.preventDefault();
    step(key === "z" && !event.shiftKey);
  });
}
