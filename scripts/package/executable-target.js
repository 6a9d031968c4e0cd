/** @typedef {Record<number, string>} Machines */

/** @type {Machines} `e_machine` of ELF */
const ELF_MACHINES = { 0x3e: 'x64', 0xb7: 'arm64' };
/** @type {Machines} `cputype` of Mach-O */
const MACH_MACHINES = { 0x01000007: 'x64', 0x0100000c: 'arm64' };
/** @type {Machines} `Machine` of PE */
const PE_MACHINES = { 0x8664: 'x64', 0xaa64: 'arm64' };

const PE_POINTER_AT = 0x3c;
const SMALLEST_HEADER_BYTES = 64;

/**
 * The system and processor that a program was built for, in Node's words, such as `darwin-arm64`.
 * @param {Buffer} program
 * @returns {string}
 */
export function executableTarget(program) {
  const named = (/** @type {string} */ platform, arch = 'unknown') => `${platform}-${arch}`;
  if (program.length < SMALLEST_HEADER_BYTES) return named('unknown');
  if (program.toString('latin1', 0, 4) === '\x7fELF') return named('linux', ELF_MACHINES[program.readUInt16LE(18)]);
  if (program.readUInt32LE(0) === 0xfeedfacf) return named('darwin', MACH_MACHINES[program.readUInt32LE(4)]);
  const peAt = program.readUInt32LE(PE_POINTER_AT);
  const isPe = program.toString('latin1', 0, 2) === 'MZ' && program.toString('latin1', peAt, peAt + 4) === 'PE\0\0';
  return isPe ? named('win32', PE_MACHINES[program.readUInt16LE(peAt + 4)]) : named('unknown');
}
