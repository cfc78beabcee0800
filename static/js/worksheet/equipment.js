// Typing or pasting the number of a tin, mould or ring fills the cells beside it from the register.

import { announceChange, cellAt, columnOf, form, setText, textOf } from "./cells.js";
import { trust } from "./certain.js";

const numbers = () => [...form.querySelectorAll("[data-equipment]")];
const day = cellAt("details-tested_on");
let register = null;
// Until the register first arrives: each number that was changed, and what it was before.
const waiting = new Map();

const textsFor = (cell, number) => register[columnOf(cell.name)]?.[number.toLowerCase().replace(/\s/g, "")] ?? {};

/** Replace what the earlier number brought, and fill what is empty. A value that was typed or pasted stays. */
function fill(cell, earlier, spared = () => false) {
  if (!register) return void (waiting.has(cell) || waiting.set(cell, earlier));
  const [before, now] = [textsFor(cell, earlier), textsFor(cell, textOf(cell))];
  for (const name of new Set([...Object.keys(before), ...Object.keys(now)])) {
    const target = cellAt(cell.name.replace(/[^.]+$/, name));
    if (textOf(target) && (spared(target) || textOf(target) !== before[name])) continue;
    setText(target, now[name] ?? "");
    trust({ [target.name]: textOf(target) });
    // So that what is typed next replaces it, if the typist is already there.
    if (target === document.activeElement) target.select();
  }
}

async function load() {
  const on = day.value;
  const answer = await fetch(`${form.dataset.register}?on=${on}&units=${form.dataset.units}`).then((response) => response.json()).catch(() => null);
  if (!answer || on !== day.value) return;
  register = answer;
  for (const [cell, earlier] of waiting) fill(cell, earlier);
  if (waiting.size) announceChange();
  waiting.clear();
}

function watch() {
  let earlier = "";
  const note = ({ target }) => target.matches("[data-equipment]") && (earlier = textOf(target));
  form.addEventListener("focusin", note);
  form.addEventListener("beforeinput", note);
  // Captured, so that the cells are filled before anything else hears of the change.
  form.addEventListener("input", ({ target }) => target.matches("[data-equipment]") && fill(target, earlier), true);

  // `pasted` maps each cell of the block to what it held before. A blank in the block does not mean "no tare".
  form.addEventListener("sheet:pasted", ({ detail: pasted }) => {
    const rowOf = (cell) => cell.name.replace(/[^.]+$/, "");
    const wiped = new Set([...pasted].filter(([cell, before]) => before && !textOf(cell)).map(([cell]) => rowOf(cell)));
    for (const cell of numbers().filter((one) => pasted.has(one) || wiped.has(rowOf(one)))) {
      fill(cell, pasted.get(cell) ?? textOf(cell), (target) => pasted.has(target));
    }
  });

  day.addEventListener("change", load);
  addEventListener("focus", load);
  load();
}

if (form.dataset.register && numbers().length) watch();
