// @ts-check
// Finding which row is which in two versions of a grid. Rows have no identity but what they hold, so a row is matched
// only where that leaves no doubt.

/** @typedef {Record<string, string>} Cells The text of each cell, by its path within a sheet or a part of one. */

/** @param {Cells} row */
export const isBlank = (row) => !Object.keys(row).length;

/** @type {(one: Cells, other: Cells) => boolean} */
export const same = (one, other) => Object.keys({ ...one, ...other }).every((path) => (one[path] ?? "") === (other[path] ?? ""));

/**
 * For each row of `before`, its index in `after`, or -1 if it was removed or cannot be told.
 * @param {Cells[]} before
 * @param {Cells[]} after
 * @param {(row: Cells) => string} nameOf a tin's number, a sieve's size: empty for a row that has none
 */
export function match(before, after, nameOf) {
  // Each cell in common counts one, and being the very same counts a little more.
  const likeness = before.map((old) => {
    const paths = Object.keys(old);
    return after.map((row) => {
      const shared = paths.filter((path) => old[path] === row[path]).length;
      return shared + (shared && shared === paths.length && same(old, row) ? 0.5 : 0);
    });
  });
  /** @type {(i: number, j: number) => number} the likeness of the best other match for either row */
  const rival = (i, j) => Math.max(0, ...likeness[i].filter((_, k) => k !== j), ...likeness.map((line, k) => (k === i ? 0 : line[j])));
  /** @type {(rows: Cells[], name: string) => boolean} */
  const isOnly = (rows, name) => rows.filter((row) => nameOf(row) === name).length === 1;

  const found = before.map((old, i) => {
    const j = likeness[i].indexOf(Math.max(...likeness[i]));
    if (j < 0 || likeness[i][j] <= rival(i, j)) return -1;
    const name = nameOf(old);
    const isNamed = name && name === nameOf(after[j]) && isOnly(before, name) && isOnly(after, name);
    return isNamed || likeness[i][j] >= Object.keys(old).length ? j : -1;
  });
  if (after.length < before.length || found.some((j, i) => j >= 0 && j !== i)) return found;

  // Nothing has moved, so a row that is mostly as it was has been corrected in its place.
  return before.map((old, i) => {
    if (found[i] >= 0) return i;
    const isRenamed = nameOf(old) && nameOf(old) !== nameOf(after[i]);
    const isMostlySame = Math.floor(likeness[i][i]) * 2 > Object.keys(old).length;
    const isClosest = likeness[i].every((other, j) => other <= likeness[i][i] || same(after[j], before[j] ?? {}));
    return !isRenamed && isMostlySame && isClosest && !found.includes(i) ? i : -1;
  });
}
