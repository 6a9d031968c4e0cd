import type { Bridge } from '../../src-shared/bridge.ts';
import { DEFAULT_EXPORT, type ExportChoices } from '../../src-shared/export-values.ts';
import { Remembered } from '../state/remembered.svelte.ts';

/** The last export's folder and choices. Overwriting is not remembered: the user has to allow it each time. */
export class ExportState extends Remembered<ExportChoices & { out: string }> {
  constructor(bridge: Bridge) {
    super(bridge, 'export', { ...DEFAULT_EXPORT, out: '' });
  }
}
