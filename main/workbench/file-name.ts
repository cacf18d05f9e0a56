const MOST_CHARACTERS = 60;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Turns a user's title into a file name that every system accepts. */
export function fileNameFor(title: string, extension: string): string {
  const allowed = title.replace(/[\p{Cc}<>:"/\\|?*\s]+/gu, " ");
  const stem = [...allowed]
    .slice(0, MOST_CHARACTERS)
    .join("")
    .replace(/^[. ]+|[. ]+$/g, "");
  return `${RESERVED_ON_WINDOWS.test(stem) ? "_" : ""}${stem || "GridFleet"}.${extension}`;
}
