import { Parser } from "saxen";
import { damaged } from "./zip.js";

export type Attribute = (name: string) => string | undefined;

export interface XmlVisitor {
  open?(tag: string, attribute: Attribute): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** The library's own decoding cuts characters beyond U+FFFF, such as emoji, in half. */
function decodeEntities(text: string, decode: (text: string) => string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&#?\w+;/g, (entity) => {
    const code = entity[1] === "#" ? Number(`0${entity.slice(2, -1)}`) : Number.NaN;
    return code <= 0x10ffff ? String.fromCodePoint(code) : decode(entity);
  });
}

/** Visits a document's elements by their names without prefixes. Entities that it declares are never expanded. */
export function walkXml(xml: string, source: string, { open, text, close }: XmlVisitor): void {
  new Parser()
    .on("openTag", (tag, attributes, decode) =>
      open?.(localName(tag), (name) => {
        const all = attributes() || {};
        const value =
          all[name] ?? (name === "id" ? all[Object.keys(all).find((key) => key.endsWith(":id")) ?? ""] : undefined);
        return value === undefined ? undefined : decodeEntities(value, decode);
      }),
    )
    .on("text", (content, decode) => text?.(decodeEntities(content, decode)))
    .on("cdata", (content) => text?.(content))
    .on("closeTag", (tag) => close?.(localName(tag)))
    .on("error", (error) => {
      throw damaged(source, error.message);
    })
    .parse(xml);
}

/** Workbooks write characters that XML cannot hold as `_x000D_`. */
export function unescapeCellText(text: string): string {
  return text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function escapeCellText(text: string): string {
  return text.replace(/_(?=x[0-9a-f]{4})|(?![\t\n])[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\ufffd]/giu, (found) =>
    found.replace(/./gs, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`),
  );
}
