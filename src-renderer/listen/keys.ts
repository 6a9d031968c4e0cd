import { SKIP_SECONDS, type Player } from './player.svelte.ts';

const TEXT_FIELDS = 'textarea, select, input:not([type=radio], [type=range])';
/** Controls for which a key has a meaning of its own. */
const USE_SPACE = `${TEXT_FIELDS}, button, summary, [role=menu] *`;
const USE_ARROWS = `${TEXT_FIELDS}, input:not([data-seek] *), [role=menu] *`;

/** Space plays and pauses, Left and Right seek, and with Shift they change the track. */
export function handlePlayerKey(event: KeyboardEvent, player: Player): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const actions: Record<string, () => void> = {
    ' ': () => event.repeat || player.toggle(),
    ArrowLeft: () => (event.shiftKey ? player.previous() : player.skip(-SKIP_SECONDS)),
    ArrowRight: () => (event.shiftKey ? player.next() : player.skip(SKIP_SECONDS)),
  };
  const action = actions[event.key];
  if (!action || (event.target as Element).matches(event.key === ' ' ? USE_SPACE : USE_ARROWS)) return;
  event.preventDefault();
  action();
}
