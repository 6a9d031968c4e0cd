import { roundTo } from '../../../src-shared/decibels.ts';

/** Names and titles may hold line breaks and escape sequences, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** With a sign, or a dash for a level that does not exist. */
export function signed(value: number | null, decimals = 2): string {
  if (value === null || !Number.isFinite(value)) return '-';
  const rounded = roundTo(value, decimals);
  return (rounded > 0 ? '+' : '') + rounded.toFixed(decimals);
}

/** Right-aligns all but the last column, which holds the text of unknown width. */
export function tableLines(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => (column === row.length - 1 ? printable(cell) : cell.padStart(widths[column] ?? 0)))
      .join('  '),
  );
}
