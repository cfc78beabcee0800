// @ts-check
// A grid that is sent whole keeps a draft in the browser until the server has taken it. The draft is in `localStorage`,
// and in the tab's own history, which outlasts a reload even where storage is blocked.

import { SENT, forgetDraft, readDraft, storeDraft } from "./draft-store.js";
import { whenSignedIn } from "./signed-in.js";

/**
 * `read` gives the texts of the cells that hold any, and `write` puts them back.
 * @param {HTMLFormElement} form
 * @param {{read: () => Record<string, string>, write: (cells: Record<string, string>) => void}} grid
 */
export function keepDraft(form, { read, write }) {
  const key = `${form.dataset.user} ${location.pathname}`;
  const { units } = form.dataset;
  const notice = /** @type {HTMLElement} */ (document.querySelector("[data-restored]"));
  const fields = [.../** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll(":is(.field, .tick) input"))];
  const isEmpty = () => !Object.keys(read()).length;
  let leaving = false;

  /** Returns whether storage took it. */
  function save() {
    const details = Object.fromEntries(fields.map((one) => [one.name, one.type === "checkbox" ? one.checked : one.value]));
    const draft = isEmpty() ? null : { cells: read(), details, units };
    keepInTab(draft);
    return draft ? storeDraft(key, draft) : forgetDraft(key);
  }

  /** @param {import("./draft-store.js").Draft} draft */
  function restore(draft) {
    const query = `?units=${draft.units}`;
    // Depths that were typed in other units need the page with those headings.
    if (draft.units !== units && location.search !== query) {
      history.replaceState({ draft }, "", query);
      return location.reload();
    }
    write(draft.cells);
    for (const field of fields) {
      const kept = draft.details[field.name];
      if (typeof kept === "boolean") field.checked = kept;
      else if (kept !== undefined) field.value = kept;
    }
    notice.hidden = false;
  }

  const wasRefused = location.hash.startsWith(SENT) && !isEmpty();
  if (location.hash) history.replaceState(history.state, "", location.pathname + location.search);
  const draft = history.state?.draft ?? readDraft(key);
  if (wasRefused) save();
  else if (draft) restore(draft);

  document.addEventListener("input", save);
  addEventListener("beforeunload", (event) => {
    if (leaving || isEmpty()) return;
    save();
    event.preventDefault();
  });
  // Back may bring the page as it was left, with rows that have been registered since.
  addEventListener("pageshow", ({ persisted }) => persisted && leaving && location.reload());

  for (const button of document.querySelectorAll("[data-discard]")) {
    button.addEventListener("click", (event) => {
      if (!isEmpty() && !confirm("Discard these rows?")) return event.preventDefault();
      leaving = true;
      keepInTab(null);
      forgetDraft(key);
    });
  }

  whenSignedIn(form, () => {
    leaving = true;
    if (save()) keepInTab(null);
    form.action = location.pathname + SENT + encodeURIComponent(key);
  });
}

/** @param {import("./draft-store.js").Draft | null} draft */
function keepInTab(draft) {
  try {
    history.replaceState({ draft }, "");
  } catch {
    // Safari limits how often this is done. The next change, or leaving the page, does it again.
  }
}
