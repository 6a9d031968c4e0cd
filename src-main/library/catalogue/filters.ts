import { FILTERS, type Filter } from '../../../src-shared/selection.ts';

/** Each filter's bit in the stored `filters` columns. The order of `FILTERS` is therefore part of the stored format. */
export const BIT = Object.fromEntries(FILTERS.map((filter, index) => [filter, 1 << index])) as Record<Filter, number>;

export function filtersIn(bits: number): Filter[] {
  return FILTERS.filter((filter) => bits & BIT[filter]);
}

export function countFilters(allBits: Iterable<number>): Record<Filter, number> {
  const patterns = new Map<number, number>();
  for (const bits of allBits) patterns.set(bits, (patterns.get(bits) ?? 0) + 1);
  const counts = Object.fromEntries(FILTERS.map((filter) => [filter, 0])) as Record<Filter, number>;
  for (const [bits, count] of patterns) for (const filter of filtersIn(bits)) counts[filter] += count;
  return counts;
}
