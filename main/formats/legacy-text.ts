/** Bytes 0x80 to 0x9f of Windows-1252, which some versions of Node decode as control characters. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const SAMPLE_BYTES = 1_000_000;

/** Code pages of other scripts, each with what all the non-ASCII text of a file looks like in it if it is the right one. */
const OTHER_SCRIPTS: [encoding: string, isPlausible: (text: string) => boolean][] = [
  [
    "windows-1251",
    (text) =>
      /^[\p{Script=Cyrillic}№«»–—°]+$/u.test(text) &&
      !/[ЂЃЅЈ-Џђѓѕј-џ]/.test(text) &&
      text.replace(/\P{Ll}/gu, "").length > 0.6 * text.length,
  ],
  // Chinese and Korean come out as half-width kana in Shift JIS, so a header of kanji alone is Japanese too.
  ["shift_jis", (text) => /[ぁ-ヺ]|^[\p{Script=Han}（）・％]+$/u.test(text) && !/[｡-ﾟ]/.test(text)],
  ["euc-kr", (text) => /^\p{Script=Hangul}+$/u.test(text)],
  ["gbk", (text) => /^[\p{Script=Han}、。，（）：]+$/u.test(text)],
];

const fromWindows1252 = (latin1: string): string =>
  latin1.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
const countHigh = (latin1: string): number => latin1.replace(/[^\x80-\xff]+/g, "").length;

export function decodeWindows1252(bytes: Buffer): string {
  return fromWindows1252(bytes.toString("latin1"));
}

/** The likeliest reading of text that is not UTF-8. It is a guess, of which the user must be told. */
export function guessLegacyText(bytes: Buffer): { text: string; encoding: string } {
  const latin1 = bytes.toString("latin1");
  const sample = latin1.slice(latin1.search(/[\x80-\xff]/)).slice(0, SAMPLE_BYTES);
  const high = countHigh(sample);
  if (countHigh(sample.replace(UTF8_SEQUENCE, "")) < high / 5) {
    const decodePart = (part: string, k: number): string =>
      k % 2 === 1 ? Buffer.from(part, "latin1").toString() : fromWindows1252(part);
    return {
      text: latin1
        .split(new RegExp(`(${UTF8_SEQUENCE.source})`))
        .map(decodePart)
        .join(""),
      encoding: "UTF-8 with stray Windows-1252",
    };
  }
  // Accented letters stand alone among plain ones, while other scripts fill whole words.
  const isOtherScript = countHigh(sample.replace(/[\x80-\xff]{3,}/g, "")) < 0.7 * high;
  for (const [encoding, isPlausible] of isOtherScript ? OTHER_SCRIPTS : []) {
    const text = new TextDecoder(encoding).decode(bytes);
    if (!text.includes("\ufffd") && isPlausible(text.replace(/\p{ASCII}+/gu, "").slice(0, 10_000)))
      return { text, encoding };
  }
  return { text: fromWindows1252(latin1), encoding: "windows-1252" };
}
