import { decodeFrameAs, type DecodedFrame } from '../frames/decode';
import { likeliestHeader } from '../modem/header';

/** What one receiver made of one frame, or of what might be one. */
export interface Opinion extends DecodedFrame {
  receiver: string;
  startMs: number;
  endMs: number;
  /** How far from this another receiver may place the same frame. */
  leewayMs: number;
  /** It is a frame, by its own evidence. */
  reported: boolean;
  /** As a demodulator's symbol noise. */
  noise: number;
  /** No bit is in doubt. */
  clean: boolean;
  /** The soft bits as sent, each times what it is worth. A clean opinion need not have them. */
  weighted(): Float32Array | undefined;
  /** Whether a frame that was read with this opinion's help has evidence enough. */
  bearsOut(combined: DecodedFrame): boolean;
  /** Tells the receiver that the frame was real. */
  confirm(combined: DecodedFrame): void;
}

/** Unrelated bits contradict each other by 0.5, and two copies too weak to decode together by about 0.2. */
const MOST_CONTRADICTION = 0.3;
/** The mean size of combined soft bits, which leaves room above for the strong ones. */
const MEAN_SOFT = 32;

export const failures = ({ blocks }: DecodedFrame): number => blocks.filter(({ ok }) => !ok).length;

/** Whether two receivers heard the same bits, where both were sure. All frames begin alike, so the start is left out. */
export function agree(first: Float32Array, second: Float32Array, from: number): boolean {
  let shared = 0;
  let contradicted = 0;
  for (let i = from; i < Math.min(first.length, second.length); i++) {
    const weight = Math.min(Math.abs(first[i]), Math.abs(second[i]));
    shared += weight;
    if (first[i] * second[i] < 0) contradicted += weight;
  }
  return contradicted < MOST_CONTRADICTION * shared;
}

/** Decodes the sum of several receivers' weighted bits. `undefined` if none of them read as far as the frame runs. */
export function combine(copies: Float32Array[]): DecodedFrame | undefined {
  const sum = new Float32Array(Math.max(...copies.map(({ length }) => length)));
  for (const copy of copies) for (let i = 0; i < copy.length; i++) sum[i] += copy[i];
  const { shape, frameSymbols } = likeliestHeader((k) => -sum[2 * k]);
  if (2 * frameSymbols > sum.length) return undefined;

  let size = 0;
  for (let i = 0; i < sum.length; i++) size += Math.abs(sum[i]) / sum.length;
  const soft = new Int8Array(sum.length);
  // Rounded outwards, so that an uncoded bit keeps its sign however weak it is.
  for (let i = 0; i < sum.length; i++)
    soft[i] = Math.sign(sum[i]) * Math.min(127, Math.ceil((MEAN_SOFT * Math.abs(sum[i])) / size));
  return decodeFrameAs(shape, soft);
}
