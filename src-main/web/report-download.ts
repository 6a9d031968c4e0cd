import { pacer } from '../base/pacing.ts';
import type { Engine } from '../engine/engine.ts';

export type ReportFormat = 'csv' | 'json';

const TYPES = { csv: 'text/csv; charset=utf-8', json: 'application/json' };

/** A reader that is never behind would otherwise keep the thread for the whole report. */
function pacedStream(pieces: Iterator<string>): ReadableStream<Uint8Array> {
  const pace = pacer();
  return new ReadableStream({
    async pull(controller) {
      await pace();
      const piece = pieces.next();
      if (piece.done) controller.close();
      else controller.enqueue(Buffer.from(piece.value));
    },
  });
}

/** The whole library's report, written as it is read. */
export async function reportDownload(engine: Engine, format: ReportFormat): Promise<Response> {
  const report = await engine.call('report', { selection: { query: {} } });
  const { csvText, jsonText } = await import('../engine/report-text.ts');
  return new Response(pacedStream(format === 'csv' ? csvText(report) : jsonText(report)), {
    headers: {
      'Content-Type': TYPES[format],
      'Content-Disposition': `attachment; filename="evengain-report.${format}"`,
    },
  });
}
