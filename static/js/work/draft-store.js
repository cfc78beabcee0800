// @ts-check
// Drafts in `localStorage`, which a browser may block or find full.

/** @typedef {{cells: Record<string, string>, details: Record<string, string | boolean>, units?: string}} Draft */

// A form is sent to an address that ends with this and its draft's key. Browsers carry that through a redirect, so the
// page that follows a success learns which draft is done with.
export const SENT = "#sent=";

/**
 * @param {string} key
 * @returns {Draft | null}
 */
export function readDraft(key) {
  try {
    return JSON.parse(localStorage.getItem(`soillab draft ${key}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Returns whether it worked.
 * @param {string} key
 * @param {Draft} draft
 */
export function storeDraft(key, draft) {
  try {
    localStorage.setItem(`soillab draft ${key}`, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

/**
 * Returns whether it worked.
 * @param {string} key
 */
export function forgetDraft(key) {
  try {
    localStorage.removeItem(`soillab draft ${key}`);
    return true;
  } catch {
    return false;
  }
}
