// Choosing a file, answering questions about it, and loading it. The file stays in the browser, and is sent with the
// answers for each preview. Only what the person chose is an answer, so the server's proposals can follow it.

import { causeOfOutage } from "./refusal.js";

// An answer to the first key makes those that match the second meaningless.
const RESETS = [
  [/^sheet$/, /^(?!sheet$)/],
  [/^(encoding|separator|table|turned|header_line|instrument)$/, /^(column|unit|adjust|rows)/],
  [/^rows_by$/, /^rows$/],
];

/** `further` gives the other fields to send. Returns a function that empties the form. */
export function tableFile(form, { further = () => ({}), loaded = () => location.reload() } = {}) {
  const preview = form.querySelector("[data-preview]");
  const button = form.querySelector("[data-load]");
  const chooser = form.elements.file;
  let answers = {};
  let latest = 0;

  const isReady = () => preview.querySelector("[data-ready]") && !preview.querySelector("[data-agree]:not(:checked)");

  function complain(text) {
    preview.querySelector("[role=alert]")?.remove();
    preview.prepend(Object.assign(document.createElement("p"), { className: "notice error", role: "alert", textContent: text }));
  }

  function show(html) {
    const focused = preview.contains(document.activeElement) && document.activeElement.name;
    const opened = preview.querySelector("details")?.open;
    const wasAsking = preview.querySelector("[data-agree]");
    preview.innerHTML = html;
    if (opened) preview.querySelector("details")?.setAttribute("open", "");
    if (focused) form.elements[focused]?.focus();
    if (!wasAsking) preview.querySelector("[data-agree]")?.scrollIntoView({ block: "center" });
    button.disabled = !isReady();
  }

  async function send(load) {
    const turn = ++latest;
    button.disabled = true;
    if (!chooser.files.length) return show("");
    const body = new FormData();
    const fields = { ...further(), file: chooser.files[0], answers: JSON.stringify(answers), ...(load && { load }) };
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    body.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
    preview.ariaBusy = "true";
    const response = await fetch(form.dataset.address, { method: "POST", body, redirect: "manual" }).catch(() => null);
    const html = response?.status === 200 && (await response.text());
    const outage = await causeOfOutage(response);
    if (response?.status === 204) return loaded();
    if (turn !== latest) return;
    preview.ariaBusy = "false";
    if (html) return show(html);
    button.disabled = !load;
    if (response?.status === 413) complain("The file is too large. Split it, or thin it.");
    else if (outage) complain(outage);
    else if (response) complain("The server refused the file. Your sign-in may have expired: reload the page.");
    else complain("The file could not be sent. Check the connection, and choose it again if it has changed.");
  }

  function answer({ name, value, type }) {
    const forget = (pattern) => Object.keys(answers).forEach((key) => key !== name && pattern.test(key) && delete answers[key]);
    // Naming the instrument after choosing its columns must not undo them.
    for (const [cause, effect] of RESETS) if (cause.test(name) && !(name === "instrument" && type === "text")) forget(effect);
    if (name.startsWith("column.")) {
      const rivals = Object.keys(answers).filter((key) => key.startsWith("column.") && value && answers[key] === value);
      for (const key of rivals) answers[key] = "";
      forget(new RegExp(`^(unit|adjust)\\.${name.slice(7)}$`));
    }
    answers[name] = value;
  }

  form.addEventListener("change", ({ target }) => {
    if (target.matches("[data-agree]")) return (button.disabled = preview.ariaBusy === "true" || !isReady());
    if (target === chooser) answers = {};
    else if (target.matches("[data-quiet]") && !target.list?.options.length) return;
    else answer(target);
    send(false);
  });
  form.addEventListener("input", ({ target }) => target.matches("[data-quiet]") && answer(target));
  form.addEventListener("submit", (event) => event.preventDefault());
  button.addEventListener("click", () => send(true));

  return () => {
    form.reset();
    answers = {};
    send(false);
  };
}

for (const form of document.querySelectorAll("form[data-table-file]")) {
  tableFile(form, { loaded: () => location.assign(form.dataset.tableFile) });
}
