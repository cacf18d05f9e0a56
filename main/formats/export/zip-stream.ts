import { constants, deflateRawSync } from "node:zlib";
import { Zip, ZipPassThrough } from "fflate";

const CHUNK_CHARACTERS = 1 << 20;
const DEFLATE = 8;

/** Deflates with Node's zlib, which is several times faster than fflate's own. Flushed chunks join into one stream. */
class ZipEntry extends ZipPassThrough {
  override compression = DEFLATE;

  protected override process(chunk: Uint8Array, isLast: boolean): void {
    const finishFlush = isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
    this.ondata(null, new Uint8Array(deflateRawSync(chunk, { level: 3, finishFlush })), isLast);
  }
}

/** Zips texts that come piece by piece, so that only the compressed bytes are ever held. */
export function zipTexts(files: Iterable<[name: string, pieces: Iterable<string>]>): Uint8Array {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [name, pieces] of files) {
    const entry = new ZipEntry(name);
    zip.add(entry);
    let text = "";
    for (const piece of pieces) {
      text += piece;
      if (text.length < CHUNK_CHARACTERS) continue;
      entry.push(Buffer.from(text));
      text = "";
    }
    entry.push(Buffer.from(text), true);
  }
  zip.end();
  return Buffer.concat(chunks);
}
