import * as z from 'zod';
import { idSchema } from '../selection.ts';

export const none = z.strictObject({});
export const byId = z.strictObject({ id: idSchema });

/** A stretch of a list. Without a limit, all the rest of it. */
export const span = { offset: z.int().min(0).default(0), limit: z.int().min(1).optional() };
