import type { Command } from 'commander';
import { diagnosisLines, verdictOf } from '../../doctor/report.ts';
import { printLines } from './output.ts';
import { markFailed, untilStopped, type CommonFlags } from './session.ts';
import { printable } from './terminal-text.ts';

async function doctor(folder: string | undefined, { json }: CommonFlags): Promise<void> {
  const { diagnose } = await import('../../doctor/doctor.ts');
  const diagnosis = await untilStopped((signal) => diagnose({ folder, ffmpeg: null, signal }));
  const lines = [...diagnosisLines(diagnosis), '', verdictOf(diagnosis)];
  await printLines(json ? [JSON.stringify(diagnosis)] : lines.map(printable));
  if (!diagnosis.ok) markFailed();
}

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('measure, tag and undo generated files, and print a report; your library is not opened')
    .argument('[folder]', 'also try there, on temporary files, what writing relies on')
    .action((folder: string | undefined, _: unknown, command: Command) => doctor(folder, command.optsWithGlobals()));
}
