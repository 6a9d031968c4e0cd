import Gauge from '@lucide/svelte/icons/gauge';
import type { Action } from '../actions/action.ts';
import { counted, countText } from '../text/numbers.ts';

/** For audio that has changed in a way that a rescan cannot see, since the file kept its size and its time. */
export const measureAgain: Action = {
  label: 'Measure again',
  icon: Gauge,
  group: 'advanced',
  appliesTo: ({ track, album }) => !(track ?? album)?.offline,
  async run({ selection }, app) {
    const { tracks } = await app.bridge.call('scan', { selection, remeasure: true });
    const measured = tracks.filter(({ status, cached }) => status === 'ok' && !cached).length;
    const failed = tracks.filter(({ status }) => status === 'failed');
    app.toasts.show({
      topic: 'measuring',
      message: `Measured ${counted(measured, 'track')} again.${failed.length > 0 ? ` ${countText(failed.length)} failed.` : ''}`,
      tone: failed.length > 0 ? 'warning' : 'success',
      actions: failed.length > 0 ? [{ label: 'Show', run: () => app.showFiltered('tracks', 'damaged') }] : [],
    });
  },
};
