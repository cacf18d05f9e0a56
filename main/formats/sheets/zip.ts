import { type Entry, fromBuffer, type ZipFile } from "yauzl";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";

/** The files of an archive by path, each unpacked on demand. */
export type Archive = Map<string, () => Promise<Uint8Array>>;

const MOST_ENTRIES = 10_000;

export const damaged = (source: string, cause: string): InputError =>
  new InputError(`${source} is damaged or incomplete, and cannot be read (${cause}).`);

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** Node 18 has no `zlib.crc32`. */
function crc32(bytes: Buffer): number {
  let crc = -1;
  for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The library stops as soon as an entry outgrows its declared size, so a false declaration gains nothing. */
function unpack(zip: ZipFile, entry: Entry): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    zip.openReadStream(entry, (error, stream) => {
      if (error) return reject(error);
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", reject);
      stream.on("end", () => {
        const bytes = Buffer.concat(chunks);
        if (crc32(bytes) === entry.crc32) resolve(bytes);
        else reject(new Error(`the checksum of ${entry.fileName} is wrong`));
      });
    });
  });
}

function listEntries(bytes: Uint8Array): Promise<{ zip: ZipFile; entries: Entry[] }> {
  return new Promise((resolve, reject) => {
    fromBuffer(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength), { lazyEntries: true }, (error, zip) => {
      if (error) return reject(error);
      if (zip.entryCount > MOST_ENTRIES) return reject(new Error(`it holds more than ${MOST_ENTRIES} files`));
      const entries: Entry[] = [];
      zip.on("error", reject).on("end", () => resolve({ zip, entries }));
      zip.on("entry", (entry: Entry) => {
        entries.push(entry);
        zip.readEntry();
      });
      zip.readEntry();
    });
  });
}

/** Lists a zip file, and refuses it by its declared sizes before anything is unpacked. */
export async function openArchive(bytes: Uint8Array, source: string): Promise<Archive> {
  const refuse = (error: Error): never => {
    throw damaged(source, error.message.replace(/[.:].*/s, ""));
  };
  const { zip, entries } = await listEntries(bytes).catch(refuse);
  const unpackedBytes = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  if (unpackedBytes > LIMITS.unpackedBytes)
    throw new InputError(
      `${source} is too large: it unpacks to ${Math.ceil(unpackedBytes / 1e6)} MB, and the limit is ${LIMITS.unpackedBytes / 1e6} MB.`,
    );
  return new Map(entries.map((entry) => [entry.fileName, () => unpack(zip, entry).catch(refuse)]));
}
