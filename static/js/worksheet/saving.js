// Saving as you type. Until the server has it, what was typed is kept in this browser, so that nothing can be lost.

import { announceChange, cellAt, editable, form, readCells, readDetails } from "./cells.js";
import { certainAmong, trust } from "./certain.js";
import { choicesFor, compare, labelOf } from "./conflict.js";
import { replaceCells } from "./grids.js";
import { forgetCopy, isKeeping, keepCopy, keptCopy } from "./kept.js";
import { chosenRow } from "./panels.js";
import { ask, cellsToSend, editsSoFar } from "./server.js";
import { clearTrouble, say, showTrouble } from "./trouble.js";

const { address, units, signIn } = form.dataset;
const scratch = "scratch" in form.dataset;
// A save waits for a pause in the typing, but not for ever. A scratch sheet stores nothing, so it has no need to wait.
const [PAUSE_MS, LONGEST_WAIT_MS] = scratch ? [50, 50] : [500, 2000];
const RETRY_MS = 3000;
const pageId = crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

const snapshot = () => ({ ...readCells(), ...readDetails() });
const same = (one, other) => !differences(one, other).length;
const differences = (one, other) =>
  [...new Set([...Object.keys(one), ...Object.keys(other)])].filter((path) => (one[path] ?? "") !== (other[path] ?? ""));

// What the server has: its version, the sheet as this page last sent it, and the same in the server's own words.
// It is `inDoubt` while a save has had no answer, and so may or may not have arrived.
let saved;
let saves = 0;
let published;
let timer;
let dueBy = Infinity;
let running = null;
let undecided = false;
let showChoices;

export const isSaved = () => !editable || (!saved.inDoubt && same(snapshot(), saved.sent));

/** A preview is worked out with the details as they are saved, and would mislead while a conflict is open. */
export const onlyCellsAreUnsaved = () =>
  !undecided && !isSaved() && Object.entries(readDetails()).every(([name, text]) => text === (saved.sent[name] ?? ""));

function remember() {
  if (isSaved() && !scratch) forgetCopy();
  else keepCopy({ typed: snapshot(), saved, units, certain: certainAmong(readCells()) });
}

const saySaved = () => say("saved", !scratch ? "Saved" : isKeeping() ? "Kept in this browser only" : "Kept only while this page is open");
const whereItIs = () => (isKeeping() ? "What you typed is kept in this browser" : "Keep this page open: what you typed is only here");

function publish(state) {
  published = state;
  form.dispatchEvent(new CustomEvent("sheet:state", { detail: state }));
}

function put(sheet) {
  const isDetail = ([name]) => name.startsWith("details-");
  replaceCells(Object.fromEntries(Object.entries(sheet).filter((entry) => !isDetail(entry))));
  for (const [name, text] of Object.entries(sheet).filter(isDetail)) cellAt(name).value = text;
  form.dispatchEvent(new Event("sheet:replaced"));
}

const inServersWords = (state) => ({ ...state.cells, ...state.details });

const fetchState = () => ask(`${address}${scratch ? "&" : "?"}row=${encodeURIComponent(chosenRow())}&units=${units}`);

async function send() {
  dueBy = Infinity;
  const sent = snapshot();
  const body = { ...cellsToSend(), details: readDetails(), row: chosenRow(), version: saved.version, edited_in: `${pageId}:${++saves}` };
  const wasInDoubt = saved.inDoubt;
  saved.inDoubt = true;
  const { status, answer } = await ask(address, body);
  saved.inDoubt = wasInDoubt;
  if (status === 200) {
    // The server dates a test when its first reading arrives.
    const date = cellAt("details-tested_on");
    if (date && !date.value && !sent[date.name]) sent[date.name] = date.value = answer.details[date.name];
    saved = { version: answer.version, sent, stored: inServersWords(answer) };
    // A refused detail is not saved, and whatever is done about it must be sent.
    const refused = answer.errors.filter(({ field }) => field in (answer.details ?? {}));
    for (const { field } of refused) sent[field] = answer.details[field];
    saved.inDoubt = refused.length > 0;
    clearTrouble();
    publish(answer);
    remember();
    if (isSaved()) saySaved();
    const lines = refused.map(({ field, message }) => `${labelOf(field)}: ${message}`);
    if (refused.length) showTrouble("The readings are saved, but not every detail. Correct this before you go on.", {}, lines);
    return !refused.length;
  }
  // A browser that has lost all its cookies is refused before it is asked to sign in.
  const signedOut = status === 401 || (status === 403 && (await fetchState()).status === 401);
  if (status === 412) {
    await offerChoice(answer.message).catch(() => later(RETRY_MS));
  } else if ([400, 403, 404, 409, 413].includes(status) && !signedOut) {
    showTrouble(`${answer.message ?? "The server refused this sheet."} ${whereItIs()}.`, status === 403 ? { "Try again": flush } : {});
  } else {
    saved.inDoubt = true;
    remember();
    const why = signedOut ? "Your sign-in has expired." : (answer.message ?? "The server cannot be reached.");
    const kept = `${whereItIs()}, and will be saved as soon as it can be.`;
    showTrouble(`${why} ${kept}`, signedOut ? { "Sign in again": signIn } : {});
    later(RETRY_MS);
  }
  return false;
}

/** Someone else saved first. Nothing more is sent until the person here has seen what differs, and chosen. */
async function offerChoice(message) {
  const { status, answer } = await fetchState();
  if (status !== 200) throw new Error("The saved sheet could not be fetched.");
  const theirs = inServersWords(answer);
  const settle = (sheet) => {
    trust(answer.cells);
    put(sheet);
    saved = { version: answer.version, sent: theirs, stored: theirs };
    undecided = false;
    clearTrouble();
    publish(answer);
    announceChange();
  };
  const offer = () => choicesFor({ stored: saved.stored, theirs, sent: saved.sent, mine: snapshot() });
  if (same(theirs, snapshot())) return settle(theirs);
  // A change that touched no cell, such as a new due date, needs nobody's decision.
  if (same(theirs, saved.stored)) return settle(Object.values(offer().sheets)[0]);
  undecided = true;
  showChoices = () => {
    const { advice, sheets, lines } = offer();
    const choices = Object.entries(sheets).map(([label, sheet]) => [label, () => settle(sheet)]);
    showTrouble(`${message} ${advice}`, Object.fromEntries(choices), lines);
  };
  return showChoices();
}

function later(delay) {
  clearTimeout(timer);
  timer = setTimeout(saveOnce, delay);
}

/** Resolves to whether a save was needed and went through. */
async function saveOnce() {
  while (running) await running;
  if (!undecided && isSaved() && dueBy < Infinity) backToSaved();
  if (undecided || isSaved()) return false;
  return (running = send().finally(() => (running = null)));
}

/** Save now. Resolves to whether everything typed is on the server. */
export async function flush() {
  clearTimeout(timer);
  while (await saveOnce());
  return isSaved();
}

export const savedVersion = () => saved.version;

/** Fetch the outcome again, as when another row's charts are wanted. */
export async function refresh() {
  if (scratch) return void (await send());
  if (!(await flush())) return;
  const { status, answer } = await fetchState();
  if (status === 200 && answer.version === saved.version) publish(answer);
}

/** A copy that 0.1.0 kept does not name its units, so the server tells them from the readings that it began with. */
async function unitsOf(kept) {
  const cells = Object.fromEntries(Object.entries(kept.saved.stored).filter(([path]) => !path.startsWith("details-")));
  for (;;) {
    const { status, answer } = await ask(form.dataset.preview, { cells });
    if (status && status < 500 && status !== 429) return answer.units ?? units;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

async function restore() {
  const kept = keptCopy();
  if (!kept) return;
  if (editable) {
    form.inert = true;
    const keptIn = scratch ? units : (kept.units ?? (await unitsOf(kept)));
    // The page is drawn again in the units of the copy, and goes on to the project's once that is saved.
    if (keptIn !== units && new URLSearchParams(location.search).get("units") !== keptIn) return location.replace(`?units=${keptIn}`);
    form.inert = false;
    trust(Object.fromEntries((kept.certain ?? []).map((path) => [path, kept.typed[path]])));
    put(kept.typed);
    if (!scratch) saved = kept.saved;
    announceChange();
    return;
  }
  const unsaved = differences(kept.typed, kept.saved.sent).map((path) => compare(path, kept.saved.stored[path], kept.typed[path]));
  const notice = Object.assign(document.createElement("p"), { className: "notice warning" });
  const forget = Object.assign(document.createElement("button"), { className: "small", textContent: "Forget them" });
  forget.onclick = () => [forgetCopy(), notice.remove()];
  const inUnits = kept.units && kept.units !== units ? " They were typed before the project's units were changed." : "";
  notice.append(`This browser holds changes that came too late to be saved.${inUnits} ${unsaved.join("; ")}. `, forget);
  document.querySelector(".worksheet").before(notice);
}

/** A change was taken back before it was saved, so its preview must go too. */
function backToSaved() {
  dueBy = Infinity;
  publish({ ...published, asOf: editsSoFar() });
  saySaved();
}

export function startSaving(state) {
  published = state;
  trust(state.cells);
  saved = { version: state.version, sent: snapshot(), stored: { ...state.cells, ...readDetails() } };
  if (editable) {
    form.addEventListener("input", () => {
      remember();
      if (undecided) return showChoices();
      if (isSaved() && !running) {
        if (saves || dueBy < Infinity) backToSaved();
        return;
      }
      say("saving", scratch ? "Calculating…" : "Saving…");
      dueBy = Math.min(dueBy, performance.now() + LONGEST_WAIT_MS);
      later(Math.min(PAUSE_MS, dueBy - performance.now()));
    });
    addEventListener("beforeunload", (event) => !scratch && !isSaved() && event.preventDefault());
    addEventListener("online", flush);
    // A tablet may stop a page's timers once it is out of sight.
    document.addEventListener("visibilitychange", () => document.hidden && flush());
    // On a slow connection, typing can begin before this script has arrived.
    const early = [...form.querySelectorAll("input[name]:not([type=checkbox])")].filter((one) => one.value !== one.defaultValue);
    for (const input of early) saved.sent[input.name] = input.defaultValue;
    if (early.length) announceChange();
  }
  restore();
}
