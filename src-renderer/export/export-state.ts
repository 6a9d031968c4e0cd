import type { Bridge } from '../../src-shared/bridge.ts';
import { DEFAULT_EXPORT, type ExportChoices } from '../../src-shared/export-values.ts';
import { Remembered } from '../state/remembered.svelte.ts';

/** The last export's folder and choices. Leave to overwrite is not among them: it is asked for each time. */
export class ExportState extends Remembered<ExportChoices & { out: string }> {
  constructor(bridge: Bridge) {
    super(bridge, 'export', { ...DEFAULT_EXPORT, out: '' });
  }
}
