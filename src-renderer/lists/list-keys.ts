interface ListShape {
  total: number;
  perRow: number;
  rowsInView: number;
}

/** Where a key moves the cursor, or null for a key that does not. */
export function indexAfterKey(key: string, cursor: number, { total, perRow, rowsInView }: ListShape): number | null {
  const pageStep = perRow * Math.max(1, rowsInView - 1);
  const steps: Record<string, number> = {
    ArrowUp: cursor < perRow ? 0 : -perRow,
    ArrowDown: perRow,
    PageUp: -pageStep,
    PageDown: pageStep,
    Home: -total,
    End: total,
    ...(perRow > 1 && { ArrowLeft: -1, ArrowRight: 1 }),
  };
  const step = steps[key];
  return step === undefined ? null : Math.max(0, Math.min(total - 1, cursor + step));
}
