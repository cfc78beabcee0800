// The button that makes one sheet's PDF: it shows progress, then starts the download.

import { causeOfOutage } from "../refusal.js";
import { flush } from "../worksheet/saving.js";

const form = document.querySelector("[data-certificate]");
const status = form.querySelector("[role=status]");
const button = form.querySelector("button");
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function show(address, options) {
  const response = await fetch(address, options).catch(() => null);
  if (!response?.ok || !new URL(response.url).pathname.includes("/certificates/")) {
    throw new Error((await causeOfOutage(response)) || "The PDF could not be asked for. Reload the page and try again.");
  }
  status.innerHTML = await response.text();
  return response.url;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  button.disabled = true;
  try {
    if (!(await flush())) throw new Error("The sheet is not saved yet, so its PDF would be out of date.");
    const address = await show(form.action, { method: "POST", body: new FormData(form) });
    while (status.querySelector("progress")) {
      await pause(250);
      await show(address);
    }
    status.querySelector("a")?.click();
  } catch (error) {
    status.replaceChildren(Object.assign(document.createElement("span"), { className: "complaint", textContent: error.message }));
  }
  button.disabled = false;
});

// The link would give the sheet as it was before the change.
document.getElementById("sheet").addEventListener("input", () => button.disabled || status.replaceChildren());
