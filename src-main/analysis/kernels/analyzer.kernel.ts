// Every kernel that takes samples works on a pair of channels, as interleaved 32-bit floats: a vector holds two frames.
// Multiply-adds are relaxed: fused where the processor can, which changes nothing but the last bit.
export { countLevels } from './counts';
export { findPeaks } from './peaks';
export { resample } from './resample';
export { weighStretches } from './stretches';
export { unpackFloats, unpackIntegers } from './unpack';
export { weigh } from './weigh';
export { slide } from './windows';
