import type { EngineEvent } from '../../src-shared/events.ts';
import type { SelectionServices } from '../scan/selection.ts';

/** What the engine lends to this room. */
export interface ChangeServices extends SelectionServices {
  dataDir: string;
  events: { emit(event: EngineEvent): void; notify(message: string): void };
}
