// @ts-check
// Joining two people's changes to one sheet. A reading stays with its row wherever that has moved, and never joins a row
// that may be another.

import { isBlank, match, same } from "./matching.js";

/**
 * @typedef {import("./matching.js").Cells} Cells
 *
 * @typedef {object} Versions Both began from one sheet, which the server worded as `stored` and this page as `sent`.
 * @property {Cells} stored
 * @property {Cells} theirs
 * @property {Cells} sent
 * @property {Cells} mine
 *
 * @typedef {{ kind: "cell", path: string, theirs: string, mine: string }} CellDifference
 * @typedef {"added" | "removed" | "removed or rewrote" | "unsure" | "moved"} RowChange
 * @typedef {{ kind: RowChange, by: Side, grid: string, index: number, row: Cells }} RowDifference
 * @typedef {CellDifference | RowDifference} Difference
 * @typedef {"theirs" | "mine"} Side
 *
 * @typedef {object} Rules
 * @property {Side | "both"} keep whose rows to keep where they cannot be matched
 * @property {(grid: string, row: Cells) => string} nameOf
 * @property {Difference[]} differences filled in along the way
 */

// The path of a grid's cell: the grid, the row's number and the rest. The two ends of a pair have no rest.
const IN_GRID = /^(.+?)\.(\d+)\.(.+)$/;

/** @type {(cells: Cells, grid: string) => Cells[]} */
function rowsOf(cells, grid) {
  /** @type {Cells[]} */
  const rows = [];
  for (const [path, text] of Object.entries(cells)) {
    const found = IN_GRID.exec(path);
    if (found?.[1] === grid) (rows[Number(found[2])] ??= {})[found[3]] = text;
  }
  return Array.from(rows, (row) => row ?? {});
}

/** @type {(rows: Cells[], grid: string) => Cells} */
const cellsOf = (rows, grid) =>
  Object.fromEntries(rows.flatMap((row, i) => Object.entries(row).map(([path, text]) => [`${grid}.${i}.${path}`, text])));

/**
 * A sheet, or one row of it, with the changes of both. Where both changed one cell, mine stands.
 * @param {Versions} versions
 * @param {Rules} rules
 * @param {string} at the path of this row on the page, ending in a point
 * @returns {Cells}
 */
export function merge(versions, rules, at = "") {
  const { stored, theirs, sent, mine } = versions;
  const paths = Object.keys({ ...stored, ...theirs, ...sent, ...mine });
  const grids = new Set(paths.flatMap((path) => IN_GRID.exec(path)?.[1] ?? []));
  /** @type {Cells} */
  const merged = {};
  for (const path of paths.filter((one) => !IN_GRID.test(one) && !grids.has(one))) {
    const [was, their, shown, my] = [stored, theirs, sent, mine].map((cells) => cells[path] ?? "");
    merged[path] = my !== shown ? my : their !== was ? their : their || my;
    if (their !== my && (my !== shown || their !== was)) rules.differences.push({ kind: "cell", path: at + path, theirs: their, mine: my });
  }
  for (const grid of grids) {
    const isSeries = paths.includes(grid);
    Object.assign(merged, isSeries ? chooseSeries(versions, grid, rules, at) : cellsOf(mergeRows(versions, grid, rules, at + grid), grid));
  }
  return merged;
}

/**
 * A logger's series is one cell in place of the grid's rows, so it is kept or dropped whole.
 * @type {(versions: Versions, grid: string, rules: Rules, at: string) => Cells}
 */
function chooseSeries(versions, grid, rules, at) {
  const [stored, theirs, sent, mine] = [versions.stored, versions.theirs, versions.sent, versions.mine].map((cells) =>
    cells[grid] ? { [grid]: cells[grid] } : cellsOf(rowsOf(cells, grid), grid),
  );
  if (same(theirs, stored)) return mine;
  const kind = same(mine, sent) ? "added" : "unsure";
  rules.differences.push({ kind, by: "theirs", grid: at + grid, index: -1, row: {} });
  return kind === "unsure" && rules.keep === "mine" ? mine : theirs;
}

/**
 * What one side did to a grid.
 * @param {Side} by
 * @param {Cells[]} before
 * @param {Cells[]} rows
 * @param {(row: Cells) => string} nameOf
 */
function changesOf(by, before, rows, nameOf) {
  const places = match(before, rows, nameOf);
  const kept = places.filter((place) => place >= 0);
  const added = rows.filter((row, place) => !isBlank(row) && !kept.includes(place));
  return { by, before, rows, places, added, isReordered: kept.some((place, i) => place < kept[i - 1]) };
}

/** @type {(versions: Versions, grid: string, rules: Rules, path: string) => Cells[]} */
function mergeRows(versions, grid, rules, path) {
  const [sent, stored, saved] = [versions.sent, versions.stored, versions.theirs].map((cells) => rowsOf(cells, grid));
  const nameOf = (/** @type {Cells} */ row) => rules.nameOf(path, row);
  // The prefilled rows of a new sheet are on the page before they are stored.
  const theirs = changesOf("theirs", stored.length ? stored : sent, stored.length || saved.length ? saved : sent.map((row) => ({ ...row })), nameOf);
  const mine = changesOf("mine", sent, rowsOf(versions.mine, grid), nameOf);
  /** @type {Map<Cells, Cells>} what each row of either side becomes, unless it is dropped */
  const outcome = new Map();
  /** @type {(kind: RowChange, by: Side, rows: Cells[], row: Cells) => unknown} */
  const note = (kind, by, rows, row) => rules.differences.push({ kind, by, grid: path, index: rows.indexOf(row), row });
  /** @type {(pair: Versions) => unknown} */
  const join = (pair) => {
    const joined = merge(pair, rules, `${path}.${mine.rows.indexOf(pair.mine)}.`);
    return outcome.set(pair.theirs, joined).set(pair.mine, joined);
  };

  // Rows that one side changed, and that cannot be found on the other.
  /** @type {Cells[]} */
  const orphans = [];
  /** @type {Cells[]} */
  const removed = [];
  for (let i = 0; i < Math.max(theirs.before.length, sent.length); i++) {
    const [their, my] = [theirs, mine].map((side) => side.rows[side.places[i]]);
    const [side, row] = their ? [theirs, their] : [mine, my];
    if (their && my) join({ stored: theirs.before[i], theirs: their, sent: sent[i], mine: my });
    else if (row && same(row, side.before[i])) removed.push(row);
    else if (row) orphans.push(row);
  }
  for (const my of mine.added) {
    const isTwin = (/** @type {Cells} */ row) => (nameOf(my) ? nameOf(row) === nameOf(my) : same(row, my));
    const twins = theirs.added.filter(isTwin);
    if (twins.length === 1 && mine.added.filter(isTwin).length === 1) join({ stored: {}, theirs: twins[0], sent: {}, mine: my });
  }

  // A row that seems new may be an old one rewritten, or the one that the other person has begun too.
  const lone = [theirs, mine].map((side) => side.added.filter((row) => !outcome.has(row)));
  const isUnsure = orphans.length > 0 || lone.every((rows) => rows.length);
  [theirs, mine].forEach(({ by, rows, isReordered }, s) => {
    for (const row of rows.filter((one) => orphans.includes(one) || lone[s].includes(one))) {
      note(isUnsure ? "unsure" : "added", by, rows, row);
      if (!isUnsure || rules.keep === by || rules.keep === "both") outcome.set(row, row);
    }
    for (const row of rows.filter((one) => removed.includes(one))) {
      const mayBeRewritten = isUnsure && lone[1 - s].length > 0;
      note(mayBeRewritten ? "removed or rewrote" : "removed", by === "mine" ? "theirs" : "mine", rows, row);
      if (mayBeRewritten && rules.keep === by) outcome.set(row, row);
    }
    if (isReordered) note(theirs.isReordered && mine.isReordered ? "unsure" : "moved", by, [], {});
  });

  const theyMovedNone = theirs.places.every((place, i) => place === i || isBlank(theirs.before[i])) && !theirs.added.length;
  const iLead = theyMovedNone || (mine.isReordered && (!theirs.isReordered || rules.keep === "mine"));
  return iLead ? inOrder(mine.rows, theirs.rows, outcome) : inOrder(theirs.rows, mine.rows, outcome);
}

/**
 * The rows in the order of the `leading` side. Each that only the `other` has goes before the row that followed it there.
 * @type {(leading: Cells[], other: Cells[], outcome: Map<Cells, Cells>) => Cells[]}
 */
function inOrder(leading, other, outcome) {
  const rows = leading.map((row) => (isBlank(row) ? row : outcome.get(row))).filter((row) => row !== undefined);
  let next = rows.length;
  for (const row of other.map((one) => outcome.get(one)).reverse()) {
    if (!row) continue;
    if (rows.includes(row)) next = rows.indexOf(row);
    else if (next > 0 && isBlank(rows[next - 1])) rows[--next] = row;
    else rows.splice(next, 0, row);
  }
  return rows;
}
