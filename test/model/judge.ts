import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { sha256 } from '../support/files.ts';
import { findJudge } from '../support/judges.ts';

const GAIN_KEY = /replaygain_|r128_|mp3r?gain_|evengain_bake/i;
/** The identification header of an Opus file holds its baked gain. */
const AUDIO_KEY = /^ogg:id_header$/;

/** What tagdump and mutagen, which share no code with Evengain, make of a file. */
export function startJudge() {
  const python = spawn(findJudge('mutagen'), [join(import.meta.dirname, 'judge.py')], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const answers = createInterface(python.stdout)[Symbol.asyncIterator]();
  const ask = async (...request) => {
    python.stdin.write(`${JSON.stringify(request)}\n`);
    return JSON.parse((await answers.next()).value);
  };
  const states = new Map();

  async function read(path, bytes) {
    const { tags, audio } = await ask('dump', path);
    const having = (isWanted) => Object.fromEntries(Object.entries(tags).filter(([key]) => isWanted(key)));
    return {
      bytes,
      gain: having((key) => GAIN_KEY.test(key)),
      audio: { ...audio, ...having((key) => AUDIO_KEY.test(key)) },
      others: having((key) => !GAIN_KEY.test(key) && !AUDIO_KEY.test(key)),
    };
  }

  return {
    /** Files with the same bytes get the very same object. */
    async stateOf(path) {
      const bytes = sha256(path);
      if (!states.has(bytes)) states.set(bytes, await read(path, bytes));
      return states.get(bytes);
    },
    retitle: (path, title) => ask('retitle', path, title),
    close: () => python.stdin.end(),
  };
}

/** The number in the gain field with this name, in whichever kind of tag it stands. */
export function numberIn({ gain }, name) {
  const value = Object.entries(gain).find(([key]) => key.toLowerCase().endsWith(name))?.[1][0];
  const number = JSON.stringify(value?.text ?? value ?? '').match(/[-+]?\d+\.\d+(?= dB)|[-+]\d{3}(?=,)/);
  return number ? Number(number[0]) : undefined;
}

/** The gain that the record of mp3gain, of mp3rgain or of a Vorbis bake says is in the audio. */
export function recordedDb(state) {
  const [, before, after] = /evengain_bake.*?(-?\d+),(-?\d+)/i.exec(JSON.stringify(state.gain)) ?? [0, 0, 0];
  const steps = (numberIn(state, 'mp3rgain_undo') ?? 0) - (numberIn(state, 'mp3gain_undo') ?? 0);
  return steps * 20 * Math.log10(2 ** 0.25) + (after - before) / 256;
}
