export { identify } from './registry.ts';
