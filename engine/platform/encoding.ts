// The one place that decides how a file's bytes become text.
import { isUtf8 } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import iconv from 'iconv-lite';
import { loadAddon } from './binaries.ts';

export interface DetectedEncoding {
  /** 'utf8', 'utf16le', 'utf16be', 'utf32le', 'utf32be', or the fallback as it was given. */
  encoding: string;
  bomLength: number;
}

const BYTE_ORDER_MARKS: [string, Buffer][] = [
  ['utf8', Buffer.of(0xef, 0xbb, 0xbf)],
  ['utf32le', Buffer.of(0xff, 0xfe, 0, 0)],
  ['utf32be', Buffer.of(0, 0, 0xfe, 0xff)],
  ['utf16le', Buffer.of(0xff, 0xfe)],
  ['utf16be', Buffer.of(0xfe, 0xff)],
];

const SNIFFED_BYTES = 4096;

/** UTF-16 source is rich in ASCII, whose zero bytes all fall on one side; binary data has control codes as well. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return undefined;
  const asciiUnits = (low: number): number => {
    let count = 0;
    for (let at = 0; at < sample.length; at += 2) {
      if (sample[at + 1 - low] !== 0) continue;
      const code = sample[at + low];
      if (code < 9 || (code > 13 && code < 26)) return 0;
      count++;
    }
    return count;
  };
  const [little, big] = [asciiUnits(0), asciiUnits(1)];
  if (Math.max(little, big) * 20 < sample.length || Math.min(little, big) * 2 > Math.max(little, big)) return undefined;
  return little > big ? 'utf16le' : 'utf16be';
}

/** A byte-order mark, then UTF-16 without one, then UTF-8, else `fallback`, which defaults to the system's. */
export function detectEncoding(bytes: Buffer, fallback?: string): DetectedEncoding {
  for (const [encoding, mark] of BYTE_ORDER_MARKS) {
    if (bytes[0] === mark[0] && mark.equals(bytes.subarray(0, mark.length)))
      return { encoding, bomLength: mark.length };
  }
  return { encoding: unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf8' : fallback || systemEncoding()), bomLength: 0 };
}

export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf8' || encoding === 'utf16le') return bytes.toString(encoding);
  // Not TextDecoder: several Node releases read Windows-1252 as Latin-1.
  return iconv.decode(bytes, encoding, { stripBOM: false });
}

export function decodeText(bytes: Buffer, fallback?: string): string {
  const { encoding, bomLength } = detectEncoding(bytes, fallback);
  return decodeAs(bytes.subarray(bomLength), encoding);
}

export function isKnownEncoding(name: string): boolean {
  return iconv.encodingExists(name);
}

function windowsCodePage(): string | undefined {
  const addon = loadAddon<{ ansiCodePage(): number }>();
  if (addon) return String(addon.ansiCodePage());
  try {
    const reg = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'reg.exe');
    const query = ['query', 'HKLM\\SYSTEM\\CurrentControlSet\\Control\\Nls\\CodePage', '/v', 'ACP'];
    return /(\d+)\s*$/.exec(execFileSync(reg, query, { encoding: 'latin1', windowsHide: true, timeout: 5000 }))?.[1];
  } catch {
    return undefined;
  }
}

let system: string | undefined;

/** The ANSI code page on Windows, unless that is UTF-8; else Windows-1252. */
export function systemEncoding(): string {
  if (system === undefined) {
    const name = `cp${process.platform === 'win32' ? windowsCodePage() : 1252}`;
    system = isKnownEncoding(name) ? name : 'cp1252';
  }
  return system;
}
