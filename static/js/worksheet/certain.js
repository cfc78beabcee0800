// @ts-check
// Typed by a person, 1.253 may mean 1253. Written by Soillab it cannot, so the server is told which cells those are.

import { columnOf } from "./cells.js";

const THREE_DECIMALS = /^-?[1-9]\d{0,2}\.\d{3}$/;
// By column and not by path, since rows move.
const written = new Set();

/**
 * Note texts that came from the server, the register or a chart.
 * @param {Record<string, string>} cells
 */
export function trust(cells) {
  for (const [path, text] of Object.entries(cells)) if (THREE_DECIMALS.test(text)) written.add(`${columnOf(path)} ${text}`);
}

/** @param {Record<string, string>} cells */
export const certainAmong = (cells) => Object.keys(cells).filter((path) => written.has(`${columnOf(path)} ${cells[path]}`));
