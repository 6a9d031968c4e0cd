import { screen, type BrowserWindow, type Rectangle } from 'electron';
import * as z from 'zod';
import type { Engine } from '../../engine/engine.ts';

const KEY = 'window';
const FIRST_SIZE = { width: 1280, height: 820 };

const placementSchema = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  maximized: z.boolean(),
});

export interface Placement {
  /** Without a position, the window is centred. */
  bounds: Partial<Rectangle>;
  maximized: boolean;
}

/** The display that a window was on may have been unplugged since, or have shrunk. */
function movedInto(area: Rectangle, bounds: Rectangle): Rectangle {
  const width = Math.min(bounds.width, area.width);
  const height = Math.min(bounds.height, area.height);
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}

export async function recallPlacement(engine: Engine): Promise<Placement> {
  const saved = placementSchema.safeParse(await engine.call('view.get', { key: KEY })).data;
  if (saved) return { ...saved, bounds: movedInto(screen.getDisplayMatching(saved.bounds).workArea, saved.bounds) };
  const { width, height } = movedInto(screen.getPrimaryDisplay().workArea, { x: 0, y: 0, ...FIRST_SIZE });
  return { bounds: { width, height }, maximized: false };
}

export function rememberPlacement(engine: Engine, window: BrowserWindow): void {
  const value = { bounds: window.getNormalBounds(), maximized: window.isMaximized() };
  void engine.invoke('view.set', { key: KEY, value });
}
