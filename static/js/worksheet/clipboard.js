// @ts-check
// Reading what a spreadsheet puts on the clipboard.

// A spreadsheet quotes a cell that holds a line break, a tab or a quote, and doubles the quotes inside. Any other quote
// is text: the inches of 3/4", or ditto marks, which would otherwise pair up across cells.
const QUOTED = /"(?!\t|\n[^"]*\t|\s+"(?!"))((?:[^"]|"")*)"(?=[\t\n]|$)/y;
const PLAIN = /([^\t\n]*)/y;

/**
 * The lines of cells, or null for ordinary text, which the browser can paste itself.
 * @param {string} clipboard
 */
export function blockOf(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  if (!/[\t\n]/.test(text) && !/^".*"[\r\n]+$/.test(clipboard)) return null;
  /** @type {string[][]} */
  const lines = [[]];
  for (let at = 0; at <= text.length; at++) {
    QUOTED.lastIndex = PLAIN.lastIndex = at;
    const quoted = QUOTED.exec(text);
    const [whole, inner] = quoted ?? PLAIN.exec(text) ?? ["", ""];
    // A cell of a grid has one line.
    lines[lines.length - 1].push((quoted ? inner.replaceAll('""', '"').replace(/\s*[\t\n]\s*/g, " ") : inner).trim());
    at += whole.length;
    if (text[at] === "\n") lines.push([]);
  }
  return lines;
}

const GROUPED = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;
const POINT_OR_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/**
 * Among pasted numbers that have decimal points, the comma of 3,325 can only be grouping thousands.
 * @param {string[]} numbers
 */
export function withoutThousands(numbers) {
  const points = numbers.some((text) => /^-?[\d,]*\.\d+$/.test(text) && !POINT_OR_THOUSANDS.test(text));
  const decimalCommas = numbers.some((text) => /^-?[\d.]+,\d+$/.test(text) && !GROUPED.test(text));
  if (!points || decimalCommas) return numbers;
  return numbers.map((text) => (GROUPED.test(text) ? text.replaceAll(",", "") : text));
}
