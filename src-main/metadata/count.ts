/** Null for anything but a whole number above zero, which is what headers and tags hold when they know one. */
export function count(value: number | null | undefined): number | null {
  return typeof value === 'number' && Number.isSafeInteger(value) && value > 0 ? value : null;
}
