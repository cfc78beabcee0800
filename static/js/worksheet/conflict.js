// @ts-check
// What to show and offer when someone else has saved first.

import { cellAt, columnOf, form } from "./cells.js";
import { merge } from "./merge.js";

/** @typedef {import("./merge.js").Difference} Difference */

const MOST_CELLS_QUOTED = 8;

/** @param {string} path */
export function labelOf(path) {
  const cell = /** @type {HTMLInputElement | null} */ (cellAt(path));
  return cell?.ariaLabel ?? cell?.labels?.[0]?.textContent?.replace(" *", "") ?? path;
}

/** @type {(path: string, theirs?: string, mine?: string) => string} */
export const compare = (path, theirs = "", mine = "") => `${labelOf(path)}: saved as “${theirs}”, typed here as “${mine}”`;

/** @param {Difference} difference */
function inWords(difference) {
  if (difference.kind === "cell") return compare(difference.path, difference.theirs, difference.mine);
  const { kind, by, grid, index, row } = difference;
  const element = /** @type {HTMLElement | null | undefined} */ (form?.querySelector(`[data-grid="${CSS.escape(grid)}"]`));
  const outer = element?.closest("[data-panel]")?.closest("[data-grid]")?.getAttribute("data-row-name");
  const within = outer ? `${outer} ${Number(grid.match(/\d+(?=\.\D+$)/)) + 1}, ` : "";
  const title = within + (element?.querySelector("table")?.ariaLabel ?? grid);
  const who = by === "mine" ? "you" : "they";
  if (index < 0) return `${title}: ${who} ${kind === "added" ? "replaced the rows" : kind === "moved" ? "reordered the rows" : "rearranged the rows"}`;
  const texts = Object.values(row);
  const quoted = texts.slice(0, MOST_CELLS_QUOTED).join(" | ") + (texts.length > MOST_CELLS_QUOTED ? " …" : "");
  const name = `${element?.dataset.rowName?.toLowerCase() ?? "row"} ${index + 1}`;
  return kind === "unsure" ? `${title}: no match for ${by === "mine" ? "your" : "their"} ${name} (${quoted})` : `${title}: ${who} ${kind} ${name} (${quoted})`;
}

/**
 * The sheets to choose from, each under its button's label, and the lines that say what differs.
 * @param {import("./merge.js").Versions} versions
 */
export function choicesFor(versions) {
  const naming = form?.querySelectorAll('[data-planned], [data-equipment], [data-cell][name$=".name"]') ?? [];
  const columns = new Set([...naming].map((cell) => columnOf(cell.getAttribute("name"))));
  /** @type {import("./merge.js").Rules["nameOf"]} */
  const nameOf = (grid, row) => row[Object.keys(row).find((name) => columns.has(`${columnOf(grid)}.${name}`)) ?? ""] ?? "";
  /** @type {(keep: import("./merge.js").Rules["keep"], differences?: Difference[]) => Record<string, string>} */
  const keeping = (keep, differences = []) => merge(versions, { keep, nameOf, differences });

  /** @type {Difference[]} */
  const differences = [];
  const both = keeping("both", differences);
  const unsure = differences.filter(({ kind }) => kind === "unsure");
  const lines = [...unsure, ...differences.filter(({ kind }) => kind !== "unsure")].map(inWords);
  const discard = { "Discard my changes": versions.theirs };
  if (!unsure.length) return { advice: "", lines, sheets: { "Add my changes to theirs": both, ...discard } };
  // A grid holds only one order, and only one series.
  const canKeepBoth = unsure.every((one) => "index" in one && one.index >= 0) && new Set(unsure.map((one) => "by" in one && one.by)).size > 1;
  return {
    advice: "Some rows cannot be matched. Choose whose to keep; all other changes are joined.",
    lines,
    sheets: { "Keep my rows": keeping("mine"), "Keep their rows": keeping("theirs"), ...(canKeepBoth && { "Keep both": both }), ...discard },
  };
}
