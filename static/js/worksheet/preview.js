// Results at each keystroke. A preview stores nothing and draws only the charts on the screen, so it need not wait for a
// pause as the save does.

import { form } from "./cells.js";
import { isDragging } from "./handles.js";
import { chosenRow } from "./panels.js";
import { onlyCellsAreUnsaved } from "./saving.js";
import { ask, cellsToSend, editsSoFar } from "./server.js";

// A number that is half typed is often impossible, which is not worth saying unless the typing stops there.
const BEFORE_COMPLAINING_MS = 400;
// A drag changes the sheet at every frame.
const LEAST_GAP_MS = 40;
// A slow answer means a busy server, on which previews must leave room for everybody's saves.
const SLOW_MS = 100;
const REST_PER_MS_LATE = 20;
const LONGEST_REST_MS = 10_000;

let askedAsOf = 0;
let running = false;
let shownRemarks = [];

const remarksOf = ({ errors, warnings }) => [...errors, ...warnings].map(({ field, code }) => `${field} ${code}`);
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function chartsOnScreen() {
  const isOnScreen = ({ top, bottom, height }) => height > 0 && bottom > 0 && top < innerHeight;
  const figures = [...document.querySelectorAll(".worksheet figure[data-chart]")];
  return figures.filter((figure) => isOnScreen(figure.getBoundingClientRect())).map((figure) => figure.dataset.chart);
}

function publish(answer) {
  shownRemarks = remarksOf(answer);
  form.dispatchEvent(new CustomEvent("sheet:preview", { detail: answer }));
}

async function preview() {
  askedAsOf = editsSoFar();
  const { status, answer } = await ask(form.dataset.preview, { ...cellsToSend(), charts: chartsOnScreen(), row: chosenRow() });
  if (status !== 200) return; // the save will fail too, and say why
  if (isDragging() || remarksOf(answer).every((remark) => shownRemarks.includes(remark))) publish(answer);
  else wait(BEFORE_COMPLAINING_MS).then(() => answer.asOf === editsSoFar() && publish(answer));
}

async function keepUp() {
  if (running) return;
  running = true;
  await wait(0); // other listeners may have cells to add or fill
  while (askedAsOf < editsSoFar() && onlyCellsAreUnsaved()) {
    const start = performance.now();
    await preview();
    const took = performance.now() - start;
    await wait(took > SLOW_MS ? Math.min(REST_PER_MS_LATE * (took - SLOW_MS), LONGEST_REST_MS) : LEAST_GAP_MS - took);
  }
  running = false;
}

export function startPreviews(state) {
  if (!form.dataset.preview) return;
  shownRemarks = remarksOf(state);
  form.addEventListener("sheet:state", ({ detail }) => (shownRemarks = remarksOf(detail)));
  form.addEventListener("input", keepUp);
}
