import type { Outcome } from '../../src-shared/problem.ts';

export interface WorkerSetup {
  /** See `Control`. */
  control: SharedArrayBuffer;
  lowPriority: boolean;
  /** Rooms to load before any task asks for them. */
  preload: string[];
}

export interface TaskRequest {
  room: string;
  name: string;
  input: unknown;
}

export type WorkerMessage = { progress: unknown } | { internalError: string } | { outcome: Outcome<unknown> };

/** The most is an export of a bitstream: a decoder for the carrier, one for the audio in it, and the encoder. */
export const CHILD_SLOTS = 3;

/** Indexes into the 32-bit words that a worker shares with the pool, since a blocked worker gets no messages. */
export const Control = {
  cancelled: 0,
  /** Linux's number for the worker's thread. It stays 0 on other systems. */
  threadId: 1,
  pid: (slot: number): number => 2 + slot * 3,
  heard: (slot: number): number => 3 + slot * 3,
  stalled: (slot: number): number => 4 + slot * 3,
  words: 2 + CHILD_SLOTS * 3,
} as const;
