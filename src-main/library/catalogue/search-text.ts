/** Letters that Unicode does not decompose, but that people type without their marks. */
const PLAIN_LETTERS: Record<string, string> = {
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ß: 'ss',
  ı: 'i',
  ς: 'σ',
  '’': "'",
};
const SPECIAL_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'gu');

/** Without case and accents. Marks outside the Latin, Greek and Cyrillic range change a word, and stay. */
export function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replace(SPECIAL_LETTER, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

export function searchWords(search: string): string[] {
  return [...new Set(fold(search).split(/\s+/).filter(Boolean))];
}

const SORT_KEY_LENGTH = 40;

/** Sorts bytewise as a shelf would: without a leading "The", with 2 before 10, and with no name last. */
export function sortKey(text: string | null): string {
  if (text === null) return '\u{10ffff}';
  return fold(text)
    .replace(/^the\s+/, '')
    .replace(/\d+/g, (digits) => String.fromCharCode(0x30 + Math.min(digits.length, 9)) + digits)
    .slice(0, SORT_KEY_LENGTH)
    .toWellFormed();
}
