// @ts-check
// For a page that follows a grid's being registered: the grid's draft is done with.

import { SENT, forgetDraft } from "./draft-store.js";

if (location.hash.startsWith(SENT)) {
  forgetDraft(decodeURIComponent(location.hash.slice(SENT.length)));
  history.replaceState(history.state, "", location.pathname + location.search);
}
