// Every kernel works in place on interleaved 32-bit floats, and may touch one vector beyond their end.
export { amplify, ramp } from './amplify';
export { cellPeak } from './cell-peak';
export { filter } from './filter';
export { quantize } from './quantize';
