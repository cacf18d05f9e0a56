/**
 * Packs a value for the wire and the database: JSON, with long series of numbers and byte arrays
 * lifted out as binary. A million-number result packs in milliseconds, and loses no digit.
 *
 * Layout: the byte length of the JSON (32 bits, little-endian), the JSON in UTF-8, then the binary
 * parts. Each part starts on a multiple of 8 bytes, and a string that begins with MARK stands for it.
 */
export type Bytes = Uint8Array<ArrayBuffer>;

const MARK = "\u0000";
const SHORTEST_SERIES = 16;
const HEADER_BYTES = 4;

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

function isSeries(value: unknown): value is number[] {
  if (!Array.isArray(value) || value.length < SHORTEST_SERIES) return false;
  for (let k = 0; k < value.length; k++) if (typeof value[k] !== "number") return false;
  return true;
}

type Container = Record<string, unknown>;

/**
 * Passes the members of an array or object through `change`, and copies it only if one changes. A replacer
 * would do the same, but takes JSON off its fast path, which is several times slower on a large table.
 */
function mapMembers(holder: object, change: (item: unknown) => unknown): object {
  let result = holder as Container;
  if (Array.isArray(holder)) {
    for (let k = 0; k < holder.length; k++) {
      const changed = change(holder[k]);
      if (changed === holder[k]) continue;
      if (result === (holder as object)) result = [...holder] as object as Container;
      result[k] = changed;
    }
    return result;
  }
  for (const key in holder) {
    const item = (holder as Container)[key];
    const changed = change(item);
    if (changed === item) continue;
    // The copy has its own key of this name, so even `__proto__` is assigned as a plain one.
    if (result === holder) result = { ...holder };
    result[key] = changed;
  }
  return result;
}

export function pack(value: unknown): Bytes {
  const parts: { offset: number; content: Uint8Array | Float64Array | number[] }[] = [];
  let partBytes = 0;
  function lift(kind: string, content: Uint8Array | Float64Array | number[]): string {
    const offset = partBytes;
    parts.push({ offset, content });
    partBytes += aligned(content.length * (kind === "b" ? 1 : 8));
    return `${MARK}${kind}${offset},${content.length}`;
  }
  function replace(item: unknown): unknown {
    if (typeof item === "string") return item.startsWith(MARK) ? `${MARK}s${item}` : item;
    if (typeof item === "number") return Number.isFinite(item) ? item : `${MARK}x${item}`;
    if (typeof item !== "object" || item === null) return item;
    if (item instanceof Float64Array) return lift("f", item);
    if (item instanceof Uint8Array) return lift("b", item);
    return isSeries(item) ? lift("n", item) : mapMembers(item, replace);
  }
  const json = new TextEncoder().encode(JSON.stringify(replace({ value })));
  const start = aligned(HEADER_BYTES + json.length);
  const bytes = new Uint8Array(start + partBytes);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  bytes.set(json, HEADER_BYTES);
  for (const { offset, content } of parts) {
    if (content instanceof Uint8Array) bytes.set(content, start + offset);
    else new Float64Array(bytes.buffer, start + offset, content.length).set(content);
  }
  return bytes;
}

/** In place, since what was just parsed is nobody else's. Parsing makes `__proto__` an own key, so it is assigned as one. */
function reviveMembers(holder: Container, revive: (marked: string) => unknown): void {
  if (Array.isArray(holder)) for (let k = 0; k < holder.length; k++) reviveMember(holder, k, revive);
  else for (const key in holder) reviveMember(holder, key, revive);
}

function reviveMember(holder: Container, key: string | number, revive: (marked: string) => unknown): void {
  const item = holder[key];
  if (typeof item === "object" && item !== null) reviveMembers(item as Container, revive);
  else if (typeof item === "string" && item.startsWith(MARK)) holder[key] = revive(item);
}

export function unpack<T = unknown>(packed: Uint8Array): T {
  const bytes = packed.byteOffset % 8 === 0 ? packed : new Uint8Array(packed);
  const jsonBytes = new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  const start = bytes.byteOffset + aligned(HEADER_BYTES + jsonBytes);
  function revive(item: string): unknown {
    const [kind, rest] = [item[1], item.slice(2)];
    if (kind === "s") return rest;
    if (kind === "x") return Number(rest);
    const [offset, length] = rest.split(",").map(Number);
    if (!(offset >= 0 && start + offset + length * (kind === "b" ? 1 : 8) <= bytes.byteOffset + bytes.length))
      throw new RangeError("The packed value is cut short.");
    if (kind === "b") return new Uint8Array(bytes.buffer, start + offset, length);
    const numbers = new Float64Array(bytes.buffer, start + offset, length);
    if (kind === "f") return numbers;
    const series = new Array<number>(length);
    for (let k = 0; k < length; k++) series[k] = numbers[k];
    return series;
  }
  const json = new TextDecoder().decode(bytes.subarray(HEADER_BYTES, HEADER_BYTES + jsonBytes));
  const root = JSON.parse(json);
  reviveMembers(root, revive);
  return root.value;
}
