// Every kernel works on a pair of channels, as interleaved 32-bit floats: a vector holds two frames.
// Multiply-adds are relaxed: fused where the processor can, which changes nothing but the last bit.
export { findPeaks } from './peaks';
export { resample } from './resample';
export { weighStretches } from './stretches';
export { unpackFloats, unpackIntegers } from './unpack';
export { weigh } from './weigh';
