// @ts-check
// What is ticked in a list, and chosen in its bar, outlasts a search, a filter, another page and a reload. It goes to
// the next page after the # of its address, which needs no storage. A tick whose row is not shown is a hidden field.

const CARRIED = "#ticks&";
const list = () => /** @type {HTMLElement | null} */ (document.querySelector("[data-keeps-ticks]"));
const name = list()?.dataset.keepsTicks ?? "";
const ticksForm = () => /** @type {HTMLFormElement | null} */ (document.querySelector("[data-keeps-ticks] [data-ticks]"));
/** @param {string} selector */
const inputs = (selector) => /** @type {HTMLInputElement[]} */ ([...(ticksForm()?.querySelectorAll(selector) ?? [])]);
const choices = () => inputs(".action-bar :is(input, select)");
const address = () => location.pathname + location.search;

// A search that finds nothing has no form to hold these.
let kept = new URLSearchParams();

function note() {
  const entries = [...inputs(`[name="${name}"]:is(:checked, [data-kept-tick])`), ...choices()];
  if (ticksForm()) kept = new URLSearchParams(entries.map((one) => [one.name, one.value]));
}

function remember() {
  note();
  history.replaceState({ ...history.state, ticks: kept.toString() }, "", address());
}

function show() {
  const ticked = new Set(kept.getAll(name));
  for (const hidden of inputs("[data-kept-tick]")) hidden.remove();
  for (const box of inputs(`[name="${name}"]`)) box.checked = ticked.delete(box.value);
  for (const value of ticked) {
    const hidden = Object.assign(document.createElement("input"), { type: "hidden", name, value });
    hidden.dataset.keptTick = "";
    ticksForm()?.append(hidden);
  }
  for (const choice of choices()) choice.value = kept.get(choice.name) ?? choice.value;
  ticksForm()?.dispatchEvent(new Event("change", { bubbles: true }));
}

function arrive() {
  const earlier = location.hash.startsWith(CARRIED) ? location.hash.slice(CARRIED.length) : history.state?.ticks;
  if (earlier === undefined) return;
  kept = new URLSearchParams(earlier);
  show();
  remember();
}

function carried() {
  note();
  return kept.has(name) ? CARRIED + kept : "";
}

if (name) {
  arrive();
  addEventListener("hashchange", arrive);
  document.addEventListener("change", remember);
  document.addEventListener("htmx:beforeSwap", note);
  document.addEventListener("htmx:afterSwap", show);
  document.addEventListener("htmx:afterSettle", remember);

  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element)) return;
    const link = target.closest(".pager a:not(.download), a[data-same-list]");
    if (link instanceof HTMLAnchorElement) link.hash = carried();
    if (target.matches("[data-untick]")) {
      kept.delete(name);
      show();
    }
  });

  document.addEventListener("submit", ({ target }) => {
    if (!(target instanceof HTMLFormElement)) return;
    if (target.matches(".filters")) target.action = location.pathname + carried();
    if (target === ticksForm()) history.replaceState(null, "", address());
  });
}
