import { isUtf8 } from "node:buffer";
import { iconv } from "./iconv.ts";

export interface Encoding {
  readonly name: string;
  readonly bom: boolean;
}

const BYTE_ORDER_MARKS = [
  ["utf-32le", "fffe0000"],
  ["utf-32be", "0000feff"],
  ["utf-8", "efbbbf"],
  ["utf-16le", "fffe"],
  ["utf-16be", "feff"],
] as const;

/** PEP 263: a comment on the first line, or on the second when the first holds no code. */
const DECLARATION = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;

function declaredEncoding(bytes: Buffer): string | undefined {
  const declared = DECLARATION.exec(bytes.toString("latin1", 0, 1024))?.[1]?.toLowerCase();
  const name = declared?.replace(/-(unix|dos|mac)$/, "").replace(/^mac[-_]?roman$/, "macintosh");
  // A declaration that could be read as ASCII is not in UTF-16, and one of UTF-8 may be wrong.
  return name && !/^(utf|ucs|(us.?)?ascii|hex|base64)/.test(name) && iconv().encodingExists(name) ? name : undefined;
}

/** Source code is mostly ASCII, so in UTF-16 every other byte is mostly zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 1024);
  if (bytes.length % 2 === 1 || !head.includes(0)) return undefined;
  const even = head.filter((byte, index) => byte === 0 && index % 2 === 0).length;
  const odd = head.filter((byte, index) => byte === 0 && index % 2 === 1).length;
  if (Math.max(even, odd) < head.length / 8) return undefined;
  if (odd > 4 * even) return "utf-16le";
  return even > 4 * odd ? "utf-16be" : undefined;
}

function undeclaredEncoding(bytes: Buffer): string {
  if (isUtf8(bytes)) return "utf-8";
  // cp1252 leaves five bytes undefined. Latin-1 keeps them, so that the file can be written back.
  return [0x81, 0x8d, 0x8f, 0x90, 0x9d].some((byte) => bytes.includes(byte)) ? "latin1" : "cp1252";
}

export function detectEncoding(bytes: Buffer): Encoding {
  const start = bytes.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => start.startsWith(mark));
  if (marked) return { name: marked[0], bom: true };
  return { name: unmarkedUtf16(bytes) ?? declaredEncoding(bytes) ?? undeclaredEncoding(bytes), bom: false };
}

export function decode(bytes: Buffer, { name, bom }: Encoding = detectEncoding(bytes)): string {
  return name === "utf-8" ? bytes.toString("utf8", bom ? 3 : 0) : iconv().decode(bytes, name);
}

export function encode(text: string, { name, bom }: Encoding): Buffer {
  return iconv().encode(text, name, { addBOM: bom });
}
