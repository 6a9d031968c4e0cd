import type * as z from 'zod';

/** A command's arguments are checked when it is called. Its result is a type alone, since our own code makes it. */
export interface Command<Args extends z.ZodType = z.ZodType, Result = unknown> {
  args: Args;
  result?: Result;
}

export function command<Result>(): <Args extends z.ZodType>(args: Args) => Command<Args, Result> {
  return (args) => ({ args });
}

export interface Page<Row> {
  /** The number of rows in the whole list. */
  total: number;
  rows: Row[];
}
