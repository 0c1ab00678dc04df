/** What the console's WebSocket tells the page. */
import type { ConsoleAddress } from './console-requests';
import type { Named } from './live-view';

export const CONSOLE_PATH = '/api/v1/console';
export const CONSOLE_SAMPLE_RATE = 8_000;
/** A binary message is this many octets that tell its call from the others, then 16-bit little-endian PCM. */
export const AUDIO_HEADER_OCTETS = 4;

export interface ConsoleGroup extends Named {
  joining?: 'patch' | 'multi-select' | 'multigroup';
  members: number[];
  marker: boolean;
}

export interface ConsoleCall {
  callId: string;
  state: 'queued' | 'idle' | 'talking' | 'over';
  to: { unit?: number; group?: number };
  unit: Named;
  caller?: number;
  emergency: boolean;
}

export interface ConsoleMessage {
  from: Named;
  to: { unit?: number; group?: number };
  atMs: number;
  emergency: boolean;
  status?: number;
  text?: string;
  /** Data that is not text. */
  hex?: string;
  ciphered: boolean;
}

export interface ConsoleCallBack {
  unit: Named;
  wanted: ConsoleAddress;
  wantedName: string;
  sinceMs: number;
  state: 'waiting' | 'suspended' | 'recalled';
}

export interface ConsolePhonePatch {
  patchId: string;
  number: string;
  to: { unit?: number; group?: number };
  state: 'queued' | 'dialling' | 'calling' | 'connected' | 'ended';
  madeBy: string;
  reason: string;
}

export interface ConsoleChange {
  phonePatch?: ConsolePhonePatch;
  call?: ConsoleCall;
  group?: ConsoleGroup;
  message?: ConsoleMessage;
  incoming?: { caller: Named; emergency: boolean; ringing: boolean };
}

export type TalkState = 'queued' | 'ringing' | 'granted' | 'done' | 'failed';
export type Outcome = 'sent' | 'delivered' | 'declined' | 'held' | 'no-reply';

export type ConsoleNews =
  | { type: 'session'; unit?: number; vocoder: boolean; groups: ConsoleGroup[] }
  /** The plan's groups have changed. */
  | { type: 'groups'; groups: ConsoleGroup[] }
  /** One comes at least every 5 s. */
  | { type: 'changes'; reset: boolean; changes: ConsoleChange[]; staleZones: number[] }
  | { type: 'talk'; serial: number; state: TalkState; reason?: string }
  | {
      type: 'answer';
      serial: number;
      outcome?: Outcome;
      status?: number;
      callBacks?: ConsoleCallBack[];
      error?: string;
    }
  | { type: 'fault'; reason: string };
