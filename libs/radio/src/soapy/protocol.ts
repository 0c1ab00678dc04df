/** What the driver and the device's process say to each other. */
import type { Finding, Mishap } from '../driver';
import type { SoapySetup } from './options';

export interface Block {
  type: 'block';
  block: number;
  channels: ReadonlyMap<number, Float32Array>;
}

export type ToDevice = { type: 'open' | 'probe'; setup: SoapySetup } | Block;

export type FromDevice =
  | Block
  | { type: 'findings'; findings: Finding[] }
  | { type: 'mishap'; kind: Mishap }
  | { type: 'failed'; cause: string };

export type Tell = (news: FromDevice) => void;

/** Blocks that one side may have sent and the other not read. */
export const MAX_BACKLOG = 100;
