export { planDestinations } from './destinations.ts';
export { checkEncoder } from './encoder.ts';
export { measureShaped } from './render.ts';
export { isOwnCopy } from '../metadata/carry/read-tags.ts';
export { writeCopy } from './write-copy.ts';
