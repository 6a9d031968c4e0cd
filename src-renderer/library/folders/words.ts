import { countText } from '../../text/numbers.ts';

export function leftOutInWords(count: number): string {
  return count === 1
    ? '1 file or folder that may be music was left out.'
    : `${countText(count)} files or folders that may be music were left out.`;
}
