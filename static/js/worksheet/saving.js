// Saving as you type. Until the server has it, what was typed is kept in this browser, so that nothing can be lost.

import { announceChange, cellAt, editable, form, readCells, readDetails } from "./cells.js";
import { replaceCells } from "./grids.js";
import { chosenRow } from "./panels.js";
import { ask, editsSoFar } from "./server.js";
import { clearTrouble, say, showTrouble } from "./trouble.js";

const { address, user, signIn } = form.dataset;
const scratch = "scratch" in form.dataset;
// A save waits for a pause in the typing, but not for ever. A scratch sheet stores nothing, so it has no need to wait.
const [PAUSE_MS, LONGEST_WAIT_MS] = scratch ? [50, 50] : [500, 2000];
const RETRY_MS = 3000;
const storageKey = `soillab ${user} ${address}`;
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

export const isSaved = () => !editable || (!saved.inDoubt && same(snapshot(), saved.sent));

/** A preview is worked out with the details as they are saved, and would mislead while a conflict is open. */
export const onlyCellsAreUnsaved = () =>
  !undecided && !isSaved() && Object.entries(readDetails()).every(([name, text]) => text === (saved.sent[name] ?? ""));

function remember() {
  try {
    if (isSaved() && !scratch) localStorage.removeItem(storageKey);
    else localStorage.setItem(storageKey, JSON.stringify({ typed: snapshot(), saved }));
  } catch {
    // Without storage the page still warns before it is closed.
  }
}

const saySaved = () => say("saved", scratch ? "Kept in this browser only" : "Saved");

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

const fetchState = () => ask(`${address}?row=${encodeURIComponent(chosenRow())}`);

async function send() {
  dueBy = Infinity;
  const sent = snapshot();
  const body = { cells: readCells(), details: readDetails(), row: chosenRow(), version: saved.version, edited_in: `${pageId}:${++saves}` };
  const wasInDoubt = saved.inDoubt;
  saved.inDoubt = true;
  const { status, answer } = await ask(address, body);
  saved.inDoubt = wasInDoubt;
  if (status === 200) {
    // The server dates a test when its first reading arrives.
    const date = cellAt("details-tested_on");
    if (date && !date.value && !sent[date.name]) sent[date.name] = date.value = answer.details[date.name];
    saved = { version: answer.version, sent, stored: inServersWords(answer) };
    clearTrouble();
    publish(answer);
    remember();
    if (isSaved()) saySaved();
    return true;
  }
  if (status === 412) {
    await offerChoice(answer.message).catch(() => later(RETRY_MS));
  } else if ([400, 409, 413].includes(status)) {
    showTrouble(`${answer.message ?? "The server refused this sheet."} What you typed is kept in this browser.`);
  } else {
    saved.inDoubt = true;
    remember();
    const why = status === 401 ? "Your sign-in has expired." : "The server cannot be reached.";
    const kept = "What you typed is kept in this browser, and will be saved as soon as it can be.";
    showTrouble(`${why} ${kept}`, status === 401 ? { "Sign in again": signIn } : {});
    later(RETRY_MS);
  }
  return false;
}

const labelOf = (path) => cellAt(path)?.ariaLabel ?? cellAt(path)?.labels?.[0]?.textContent ?? path;
const compare = (path, theirs, mine) => `${labelOf(path)}: saved as “${theirs[path] ?? ""}”, typed here as “${mine[path] ?? ""}”`;

/** Someone else saved first. Nothing more is sent until the person here has seen what differs, and chosen. */
async function offerChoice(message) {
  const { status, answer } = await fetchState();
  if (status !== 200) throw new Error("The saved sheet could not be fetched.");
  const theirs = inServersWords(answer);
  const theirChanges = differences(theirs, saved.stored);
  const myChanges = () => differences(snapshot(), saved.sent);
  const settle = (sheet) => {
    put(sheet);
    saved = { version: answer.version, sent: theirs, stored: theirs };
    undecided = false;
    clearTrouble();
    publish(answer);
    announceChange();
  };
  const both = () => ({ ...theirs, ...Object.fromEntries(myChanges().map((path) => [path, snapshot()[path] ?? ""])) });
  // A change that touched no cell, such as a new due date, needs nobody's decision.
  if (!theirChanges.length || same(theirs, snapshot())) return settle(both());
  undecided = true;
  const choices = { "Add my changes to theirs": () => settle(both()), "Discard my changes": () => settle(theirs) };
  const mine = snapshot();
  const paths = [...new Set([...theirChanges, ...myChanges()])];
  return showTrouble(message, choices, paths.map((path) => compare(path, theirs, mine)));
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

function restore() {
  const kept = JSON.parse(localStorage.getItem(storageKey));
  if (!kept) return;
  if (editable) {
    put(kept.typed);
    if (!scratch) saved = kept.saved;
    announceChange();
    return;
  }
  const unsaved = differences(kept.typed, kept.saved.sent).map((path) => compare(path, saved.stored, kept.typed));
  const notice = Object.assign(document.createElement("p"), { className: "notice warning" });
  const forget = Object.assign(document.createElement("button"), { className: "small", textContent: "Forget them" });
  forget.onclick = () => [localStorage.removeItem(storageKey), notice.remove()];
  notice.append(`This browser holds changes that came too late to be saved. ${unsaved.join("; ")}. `, forget);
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
  saved = { version: state.version, sent: snapshot(), stored: { ...state.cells, ...readDetails() } };
  if (editable) {
    form.addEventListener("input", () => {
      remember();
      if (undecided) return;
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
