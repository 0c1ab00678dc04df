/** What the gateway's two threads say to each other. */
import type { TapNews, TapOrder } from '@talkpath/instruments';
import type { GatewayEffect, SiteModem, Transcoded } from '@talkpath/nxdn-site';
import type { Rack, RackStatus, RadioFile } from '@talkpath/radio';
import type { SiteHealth, StoredRegisters } from '@talkpath/site-link';
import type { ForcedMode } from '@talkpath/system-plan';
import type { ChannelNumber, SiteId } from '@talkpath/trunking';
import type { ZoneInput } from '@talkpath/zone-client';

export interface ModemSetup {
  site: SiteId;
  radios: RadioFile;
  mode?: ForcedMode;
  authenticationPlugin?: string;
  stored?: StoredRegisters;
}

export type ToModem =
  | ZoneInput
  | { type: 'instruments'; order: TapOrder }
  | { type: 'transcoded'; answer: Transcoded }
  | { type: 'close' };

export interface ModemStatus extends SiteHealth {
  settled: boolean;
  failedRadios: ChannelNumber[];
}

/** Totals since the thread started. */
export interface ModemCounts {
  slots: Record<string, number>;
  bits: number;
  bitErrors: number;
  lateFrames: number;
  mishaps: Rack['mishaps'];
  receivers: SiteModem['receiverQuality'];
}

/** `nowMs` is the time of day in the modem's thread, and so is the `atMs` of an air record. */
export type FromModem = { nowMs: number } & (
  | GatewayEffect
  | ({ type: 'status' } & ModemStatus)
  | ({ type: 'counts' } & ModemCounts)
  | ({ type: 'rack' } & RackStatus)
  | { type: 'radio-warning'; text: string }
  | { type: 'instruments'; news: TapNews }
);
