import * as z from 'zod';

/**
 * `toLevel` is what apply would write to: untagged, needing an update or conflicting, within reach, and not unfinished.
 * `damaged` also holds the tracks that get no gain at all. `incomplete` holds the tracks of albums that miss a member.
 * `measuring` holds the tracks that are listed and not yet measured, which count as `toLevel` until they are.
 */
export const FILTERS = [
  'all',
  'toLevel',
  'untagged',
  'needsUpdate',
  'upToDate',
  'clips',
  'conflicting',
  'damaged',
  'unfinished',
  'incomplete',
  'measuring',
] as const;
export type Filter = (typeof FILTERS)[number];

export const idSchema = z.int().positive();
export const pathSchema = z
  .string()
  .min(1)
  .refine((path) => !path.includes('\0'), 'A path cannot hold a NUL character');

export const querySchema = z.strictObject({
  /** Every word must occur in the title, artist, album or file name, whatever its case and accents. */
  search: z.string().max(500).default(''),
  filter: z.enum(FILTERS).default('all'),
});
export type Query = z.infer<typeof querySchema>;

/** The tracks that a command works on. `{ query: {} }` is the whole library; folders in `paths` count recursively. */
export const selectionSchema = z.union([
  z.strictObject({ paths: z.array(pathSchema).min(1) }),
  z.strictObject({ trackIds: z.array(idSchema) }),
  z.strictObject({ albumIds: z.array(idSchema) }),
  z.strictObject({ query: querySchema }),
]);
export type Selection = z.infer<typeof selectionSchema>;
export type SelectionInput = z.input<typeof selectionSchema>;
