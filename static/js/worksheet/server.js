// Asking the server about the sheet. Answers can overtake one another, so each says `asOf` which edit it was asked for.

import { form, readCells } from "./cells.js";
import { certainAmong } from "./certain.js";

let edits = 0;
form.addEventListener("input", () => edits++, true);
export const editsSoFar = () => edits;

/** The cells, with what the server needs to read them as they were meant. */
export const cellsToSend = (cells = readCells()) => ({ cells, units: form.dataset.units, certain: certainAmong(cells) });

/** POST the body if there is one. A `status` of 0 means that the server could not be reached. */
export async function ask(address, body) {
  const asOf = edits;
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? form.elements.csrfmiddlewaretoken.value;
  try {
    const response = await fetch(address, {
      method: body ? "POST" : "GET",
      body: body && JSON.stringify(body),
      headers: { "Content-Type": "application/json", "X-CSRFToken": token },
      redirect: "manual",
      signal: AbortSignal.timeout(60_000),
    });
    const signedOut = response.type === "opaqueredirect" || response.status === 401;
    // A success whose body was cut off is no success.
    const answer = response.ok ? await response.json() : await response.json().catch(() => ({}));
    return { status: signedOut ? 401 : response.status, answer: { ...answer, asOf } };
  } catch {
    return { status: 0, answer: {} };
  }
}
