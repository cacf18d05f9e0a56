import { InputError } from "../../../solver/case/problem.js";
import { decodeText, type Warn } from "../decode-text.js";
import { fileStem } from "../read-file.js";
import { readCsv } from "./read-csv.js";
import { readWorkbook, workbookPartOf } from "./read-workbook.js";
import type { BookPage, Sheet } from "./sheet.js";
import { type Archive, openArchive } from "./zip.js";

const OTHER_KINDS: [signature: RegExp, advice: string][] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, "is an old .xls workbook, or has a password. Save it as .xlsx without a password"],
  [/^MATLAB \d/, "is a binary MATLAB file. Write it out as a .m file with MATPOWER's savecase"],
  [/^%PDF/, "is a PDF file, which GridFleet cannot read"],
  [/^\p{Cc}\x8b/u, "is compressed. Unpack it first"],
  [/^\s*<(?:\?xml|!doctype|html|table)/i, "is a web page or XML. Open it in a spreadsheet and save it as .xlsx or CSV"],
];

const signatureOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 40));
export const isZip = (bytes: Uint8Array): boolean => signatureOf(bytes).startsWith("PK\x03\x04");

export function refuseOtherKinds(bytes: Uint8Array, name: string): void {
  const advice = OTHER_KINDS.find(([signature]) => signature.test(signatureOf(bytes)))?.[1];
  if (advice) throw new InputError(`${name} ${advice}.`);
}

function readOnce(page: BookPage): BookPage {
  let sheet: Promise<Sheet> | undefined;
  return { ...page, read: () => (sheet ??= page.read()) };
}

/** The CSV files of a folder or a zip file, as the sheets of one book. */
export function csvPages(files: Archive, source: string, warn: Warn, encoding?: string): BookPage[] {
  const pages = [...files]
    .filter(([path]) => /(?:^|\/)[^./][^/]*\.(?:csv|tsv|tab)$/i.test(path))
    .map(([path, unpack]) => {
      const place = `${source}/${path}`;
      const read = async (): Promise<Sheet> => readCsv(decodeText(await unpack(), place, warn, encoding), place);
      return readOnce({ name: fileStem(path), isHidden: false, read });
    });
  if (pages.length === 0)
    throw new InputError(`${source} holds no .xlsx sheets and no CSV files. Save it as .xlsx or CSV.`);
  return pages;
}

/** An Excel workbook, or a zip file of CSV files. */
export async function zipPages(bytes: Uint8Array, source: string, warn: Warn, encoding?: string): Promise<BookPage[]> {
  const archive = await openArchive(bytes, source);
  const workbookPart = workbookPartOf(archive);
  if (!workbookPart) return csvPages(archive, source, warn, encoding);
  return (await readWorkbook(archive, workbookPart, source)).map(readOnce);
}
