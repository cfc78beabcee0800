// The buttons of a scratch sheet: other units, a clean sheet, and saving it in a project.

import "./main.js";
import { announceChange, readCells } from "./cells.js";
import { replaceCells } from "./grids.js";
import { ask } from "./server.js";
import { switchOnWhatIsUsed } from "./visibility.js";

const CARRIED = `soillab converted ${location.pathname}`;
const units = document.querySelector("[data-convert]");
const shownIn = units.querySelector("[selected]").value;

async function send(address, details = {}) {
  const { status, answer } = await ask(address, { cells: readCells(), details });
  if (status === 200) return answer;
  throw new Error(answer.message ?? "The server cannot be reached, or your sign-in has expired. The sheet is kept in this browser.");
}

function show(cells) {
  replaceCells(cells);
  switchOnWhatIsUsed();
  announceChange();
}

async function convert() {
  try {
    const { cells } = await send(`${units.dataset.convert}&to=${units.value}`);
    // An empty sheet must not wipe one that was left in the other units.
    if (Object.keys(cells).length) sessionStorage.setItem(CARRIED, JSON.stringify(cells));
    location.replace(`?units=${units.value}`);
  } catch (error) {
    units.value = shownIn;
    alert(error.message);
  }
}
units.addEventListener("change", convert);
// On a slow connection, the choice can be made before this script has arrived.
if (units.value !== shownIn) convert();

document.querySelector("[data-clear]").addEventListener("click", () => confirm("Clear this sheet?") && show({}));

document.querySelector("[data-save]")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { target: dialogForm, submitter } = event;
  submitter.disabled = true;
  try {
    location.href = (await send(dialogForm.dataset.save, Object.fromEntries(new FormData(dialogForm)))).address;
  } catch (error) {
    dialogForm.querySelector(".complaint").textContent = error.message;
    submitter.disabled = false;
  }
});

const carried = sessionStorage.getItem(CARRIED);
sessionStorage.removeItem(CARRIED);
if (carried) show(JSON.parse(carried));
