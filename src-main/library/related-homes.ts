import { areNeighbours } from './disc-names.ts';
import type { GroupingSettings } from './grouping.ts';
import type { Library } from './library.ts';
import type { HomeKey } from './store/homes.ts';

/** The homes that are linked to `homes` by a chain of neighbours which all have discs of one title. */
function neighbouringDiscs(library: Library, homes: string[]): string[] {
  const start = new Set(homes);
  const byTitle = Map.groupBy(library.homes.withDiscsOfTitlesIn(homes), ([titleKey]: HomeKey) => titleKey);
  return [...byTitle.values()].flatMap((rows) => {
    const candidates = rows.map(([, home]) => home);
    const reached = new Set(candidates.filter((home) => start.has(home)));
    const rest = new Set(candidates.filter((home) => !start.has(home)));
    for (const home of reached) {
      for (const other of rest) if (areNeighbours(home, other) && rest.delete(other)) reached.add(other);
    }
    return [...reached];
  });
}

/** The other homes whose tracks may share an album with those in `homes`, or may decide who does. */
export function relatedHomes(library: Library, homes: string[], { albumBy, perDisc }: GroupingSettings): string[] {
  const byName = perDisc ? [] : library.homes.withDiscStemsOf(homes);
  const related = new Set(byName);
  if (library.choices.anyGroups()) for (const home of library.choices.homesGroupedWith(homes)) related.add(home);
  if (albumBy === 'tags') for (const home of library.homes.withTitlesOf(homes)) related.add(home);
  else if (albumBy !== 'folder' && !perDisc) {
    for (const home of neighbouringDiscs(library, [...homes, ...byName])) related.add(home);
  }
  for (const home of homes) related.delete(home);
  return [...related];
}
