import { spawnSync } from 'node:child_process';
import { PYTHON } from '../support/programs.ts';

const SCRIPT = `
import ctypes as c, math, sys
lib = c.CDLL('libebur128.1.dylib' if sys.platform == 'darwin' else 'libebur128.so.1')
lib.ebur128_init.restype = c.c_void_p
channels, rate = int(sys.argv[1]), int(sys.argv[2])
INTEGRATED, TRUE_PEAK = 5, 49
state = c.c_void_p(lib.ebur128_init(channels, c.c_ulong(rate), INTEGRATED | TRUE_PEAK))
data = sys.stdin.buffer.read()
lib.ebur128_add_frames_float(state, data, c.c_size_t(len(data) // 4 // channels))
value, peak = c.c_double(), 1e-10
for channel in range(channels):
    lib.ebur128_true_peak(state, channel, c.byref(value))
    peak = max(peak, value.value)
lib.ebur128_loudness_global(state, c.byref(value))
print('{"loudness": %f, "truePeakDb": %f}' % (max(-200, value.value), 20 * math.log10(peak)))
`;

function runJudge(samples, channels, sampleRate) {
  const input = Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
  return spawnSync(PYTHON, ['-S', '-c', SCRIPT, String(channels), String(sampleRate)], { input, encoding: 'utf8' });
}

export const hasLibebur128 = Boolean(PYTHON) && runJudge(new Float32Array(2), 2, 48000).status === 0;

/** Loudness in LUFS and true peak in dB, as libebur128 measures interleaved floats. */
export function libebur128(samples, { channels, sampleRate }) {
  return JSON.parse(runJudge(samples, channels, sampleRate).stdout);
}
