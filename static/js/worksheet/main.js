// The worksheet. A module that changes cells calls `announceChange`; one that wants the server's answer listens for
// "sheet:state" on the form. Between saves, "sheet:preview" brings the results of what is typed so far.

import { editable, form } from "./cells.js";
import "./equipment.js";
import { isDragging } from "./handles.js";
import "./keyboard.js";
import "./keypad.js";
import { showLoadedGrid } from "./loading.js";
import { showCharts, showOutcome } from "./outcome.js";
import { showPanels } from "./panels.js";
import { startPreviews } from "./preview.js";
import { showQuestion } from "./questions.js";
import { flush, isSaved, refresh, savedVersion, startSaving } from "./saving.js";
import { showSources } from "./sources.js";
import { startUndo } from "./undo.js";
import { followUnits } from "./units.js";
import { showWhatApplies, switchOnWhatIsUsed } from "./visibility.js";

function relayout() {
  if (isDragging()) return;
  showWhatApplies();
  showPanels();
}

if (!editable) {
  for (const control of form.querySelectorAll("[data-cell], [data-details] [name]")) {
    control[control.matches("select, [type=checkbox]") ? "disabled" : "readOnly"] = true;
  }
}

const first = { ...JSON.parse(document.getElementById("live-state").textContent), asOf: 0 };
showOutcome(first);
showSources(first);
showQuestion(first);
form.addEventListener("input", relayout);
form.addEventListener("sheet:relayout", relayout);
form.addEventListener("sheet:row", refresh);

// During a drag only the charts follow. Anything else could grow, and push the chart from under the pointer.
function show(state) {
  if (isDragging()) return showCharts(state);
  showOutcome(state);
  showQuestion(state);
  if (state.sources) showSources(state);
  relayout();
}

let latest = first;
let preview = first;
function showLatest() {
  show(latest);
  if (preview.asOf > latest.asOf) show(preview);
}
form.addEventListener("sheet:preview", ({ detail }) => {
  if (detail.asOf > latest.asOf) show((preview = detail));
});
form.addEventListener("sheet:state", ({ detail }) => {
  // A late answer must not bring back a preview that was since withdrawn.
  latest = { ...detail, asOf: Math.max(detail.asOf, latest.asOf) };
  showLatest();
});
form.addEventListener("sheet:dropped", showLatest);
startUndo();
startPreviews(first);
startSaving(first);
followUnits(first);
switchOnWhatIsUsed();
relayout();
showLoadedGrid();

// A button that acts on the sheet, or a link that leaves it, waits for the save. A form's `version` field then says
// which version the person saw.
document.addEventListener("submit", async (event) => {
  const { target: other, submitter } = event;
  if (other === form || other.method === "dialog") return;
  if (!isSaved()) {
    event.preventDefault();
    if (await flush()) other.requestSubmit(submitter);
  } else if (other.elements.version) {
    other.elements.version.value = savedVersion();
  }
});

document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([data-go], [target])");
  if (!link || isSaved() || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  await flush();
  location.href = link.getAttribute("href");
});
