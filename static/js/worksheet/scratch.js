// The buttons of a scratch sheet: other units, a clean sheet, and saving it in a project.

import "./main.js";
import { announceChange } from "./cells.js";
import { trust } from "./certain.js";
import { replaceCells } from "./grids.js";
import { ask, cellsToSend } from "./server.js";
import { switchOnWhatIsUsed } from "./visibility.js";

const units = document.querySelector("[data-convert]");
const shownIn = units.querySelector("[selected]").value;

async function send(address, details = {}) {
  const { status, answer } = await ask(address, { ...cellsToSend(), details });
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
    history.replaceState(Object.keys(cells).length ? { carried: cells } : null, "", `?units=${units.value}`);
    location.reload();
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

const carried = history.state?.carried;
if (carried) {
  history.replaceState(null, "");
  trust(carried);
  show(carried);
}
