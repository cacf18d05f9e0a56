import { webcrypto } from "node:crypto";
import type { Sql } from "./connection.js";

/** A packed draft, run input or result, with the SHA-256 under which it is kept. */
export interface Document {
  digest: string;
  content: Uint8Array;
}

/** Hashes off the main thread. */
export async function digestOf(content: Uint8Array): Promise<string> {
  return Buffer.from(await webcrypto.subtle.digest("SHA-256", content)).toString("hex");
}

export async function toDocument(content: Uint8Array): Promise<Document> {
  return { digest: await digestOf(content), content };
}

export async function putDocument(sql: Sql, { digest, content }: Document): Promise<void> {
  await sql.run("INSERT OR IGNORE INTO documents (digest, content) VALUES (?, ?)", digest, content);
}

/** SQLite checks its own structure but not the bytes that it holds, so a flipped bit would pass as a wrong number. */
export async function getDocument(sql: Sql, digest: string): Promise<Uint8Array> {
  const [row] = await sql.all<{ content: Uint8Array }>("SELECT content FROM documents WHERE digest = ?", digest);
  if (row && (await digestOf(row.content)) === digest) return row.content;
  throw Object.assign(new Error("a stored case or result no longer matches its checksum"), { code: "SQLITE_CORRUPT" });
}

export async function dropUnusedDocuments(sql: Sql): Promise<void> {
  await sql.run(`DELETE FROM documents WHERE digest IN (
    SELECT digest FROM documents EXCEPT SELECT draft FROM cases EXCEPT SELECT inputs FROM runs EXCEPT SELECT result FROM runs)`);
}
