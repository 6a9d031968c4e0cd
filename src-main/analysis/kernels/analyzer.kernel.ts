// Every kernel works on a pair of channels, as interleaved 32-bit floats: a vector holds two frames.
export { samplePeak, truePeak } from './peaks';
export { resample } from './resample';
export { unpackFloats, unpackIntegers } from './unpack';
export { weigh } from './weigh';
