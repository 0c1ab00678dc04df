/** The parts of a frame's JSON line that are the same in both protocols. */
import { hexOf, printable } from './output';

/** Octets within a message become hex. Done ahead, as a replacer would slow all of `JSON.stringify`. */
export function withHex(record: object): object {
  let result = record as Record<string, unknown>;
  for (const key in result) {
    const value = result[key];
    if (value instanceof Uint8Array) result = { ...result, [key]: hexOf(value) };
  }
  return result;
}

/** Whatever may hold text from the air goes through here. */
export const quote = (value: unknown) => printable(JSON.stringify(value));

export interface Reception {
  startMs: number;
  inverted: boolean;
  offsetHz: number;
  blocks: readonly { channel: string; ok: boolean; octets: Uint8Array; correctedBits: number }[];
}

export function receptionFields({ inverted, offsetHz, blocks }: Reception): string {
  let text = `,"inverted":${inverted},"offsetHz":${Math.round(offsetHz) | 0},"blocks":[`;
  let comma = '';
  for (const { channel, ok, octets, correctedBits } of blocks) {
    text += `${comma}{"channel":"${channel}","ok":${ok},"hex":"${hexOf(octets)}","correctedBits":${correctedBits}}`;
    comma = ',';
  }
  return `${text}]`;
}

/** To 10 µs, and never negative. */
export function secondsOf(startMs: number): string {
  const ticks = Math.max(0, Math.round(startMs * 100));
  return `${Math.floor(ticks / 100_000)}.${String(ticks % 100_000).padStart(5, '0')}`;
}
