import { BITSTREAM_NAMES } from '../../src-shared/bitstream.ts';
import type { CopyReport } from '../../src-shared/commands/export.ts';
import { roundTo } from '../../src-shared/decibels.ts';
import { type EffectSettings } from '../../src-shared/effects.ts';
import { EXPORT_FORMATS, type ExportChoices } from '../../src-shared/export-values.ts';
import { Problem } from '../../src-shared/problem.ts';
import { Analyzer } from '../analysis/analyzer.ts';
import type { Measurement } from '../analysis/measurement.ts';
import { readFloats } from '../audio/read-floats.ts';
import type { PcmFormat } from '../base/pcm-format.ts';
import type { TaskContext } from '../base/supervision.ts';
import { EffectChain } from '../effects/chain.ts';
import { Quantizer } from '../effects/quantizer.ts';
import { Encoder } from './encoder.ts';
import { fitChannels, outputDepth, outputRate } from './output-format.ts';
import { type Depth, depthOf } from './source-facts.ts';
import type { Source } from './source.ts';

export interface RenderRequest extends Pick<ExportChoices, 'format' | 'quality'> {
  source: Source;
  effects: EffectSettings;
  /** The gain without the boost. */
  gainDb: number;
}

export interface Rendered extends Omit<CopyReport, 'gain'> {
  /** The format of the samples that went into the encoder. */
  pcm: PcmFormat;
}

/** This thread's WebAssembly instance for measuring. */
const analyzer = new Analyzer();

/** Measures the audio as the gain will find it: mixed down if the format needs that, and equalized. */
export async function measureShaped(
  { source, format, effects }: Pick<RenderRequest, 'source' | 'format' | 'effects'>,
  context: TaskContext,
): Promise<Measurement> {
  const { sink } = await readFloats(source, context, (decoded) => {
    const { pcm, mix } = fitChannels(format, decoded);
    const chain = EffectChain.shapingOnly(pcm, effects);
    const meter = analyzer.start(pcm);
    return { meter, push: (samples: Float32Array) => meter.push(chain.process(mix(samples))) };
  });
  return sink.meter.finish();
}

function conversionNotes({ format }: RenderRequest, decoded: PcmFormat, pcm: PcmFormat, depth: Depth): string[] {
  const { name } = EXPORT_FORMATS[format];
  const rate = outputRate(format, pcm.sampleRate);
  const isNarrowed = format === 'flac' && (depth === 'float' || depth > 24);
  return [
    pcm.channels < decoded.channels &&
      `${name} cannot hold its ${decoded.channels} channels, so they were mixed to stereo.`,
    // Opus is always at 48 kHz.
    rate !== pcm.sampleRate &&
      format !== 'opus' &&
      `${name} cannot hold its ${pcm.sampleRate} Hz, so it is at ${rate} Hz.`,
    isNarrowed && 'It has 24 bits, the most for FLAC.',
  ].filter((note) => note !== false);
}

/** Decodes, runs the effects and encodes, a block at a time, into a file with no tags. */
export async function render(request: RenderRequest, path: string, context: TaskContext): Promise<Rendered> {
  const { source, format, quality, effects, gainDb } = request;
  const { name, lossless } = EXPORT_FORMATS[format];
  if (!lossless && source.durationSeconds === 0) throw new Problem('failed', `It has no samples, which ${name} needs.`);
  const sourceDepth = lossless ? await depthOf(source, context) : null;
  const depth = sourceDepth === null ? 'float' : outputDepth(format, sourceDepth);
  let latest: Encoder | undefined;
  try {
    const { sink, damage, bitstream, streams } = await readFloats(source, context, (decoded) => {
      const { pcm, mix } = fitChannels(format, decoded);
      const chain = new EffectChain(pcm, effects, gainDb);
      const quantizer = depth === 'float' ? null : new Quantizer(depth);
      let encoder: Encoder | undefined;
      let frames = 0;

      async function write(samples: Float32Array): Promise<Encoder> {
        if (!encoder) {
          await latest?.stop();
          const encoding = { format, quality, pcm, depth, durationSeconds: source.durationSeconds };
          latest = encoder = await Encoder.start(source.ffmpeg, encoding, path, context);
        }
        frames += samples.length / pcm.channels;
        await encoder.write(quantizer?.process(samples) ?? samples);
        return encoder;
      }

      return {
        push: async (samples: Float32Array) => void (await write(chain.process(mix(samples)))),
        async finish(): Promise<Rendered> {
          await (await write(chain.flush())).finish();
          return {
            pcm,
            limitedBy: roundTo(chain.limiting.deepestDb, 2),
            limitedPercent: roundTo((100 * chain.limiting.frames) / Math.max(1, frames), 2),
            clippedSamples: quantizer?.clippedSamples ?? 0,
            notes: conversionNotes(request, decoded, pcm, sourceDepth ?? depth),
          };
        },
      };
    });
    const rendered = await sink.finish();
    if (damage !== null) rendered.notes.push(`The original is damaged. ${damage}`);
    if (bitstream) {
      rendered.notes.push(
        `${BITSTREAM_NAMES[bitstream.kind]} is disguised as PCM in the original. The copy holds the decoded audio.`,
      );
    }
    if (streams.count > 1)
      rendered.notes.push(`The original has ${streams.count} audio streams. The copy holds the default one.`);
    return rendered;
  } finally {
    await latest?.stop();
  }
}
