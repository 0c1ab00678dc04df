import { type CoreMessage, SITE_MODES, type SiteMessage, type SiteReadings } from '@talkpath/site-link';
import type { SiteId } from '@talkpath/trunking';
import { checked, enumeration, list, milliseconds, optional, text, whole } from '../conversion/fields';
import { message, union } from '../conversion/messages';
import * as wire from '../generated';
import { site } from './elements';
import { mediaKey } from './media-relay';
import { homeUpdate, network, visitorRecords } from './registers';
import { siteCommand, siteEvent } from './site';

/** The versions of the site link that this build speaks. */
export const LINK_VERSIONS = { min: 1, max: 2 };
/** A heartbeat that is held for the longest still comes within `UNLED_MS` of the last. */
export const BUNDLES = { fromVersion: 2, maxMessages: 64, maxHoldMs: 140 };

export interface Bundle {
  type: 'bundle';
  messages: Buffer[];
  holdMs: number;
}

export type LinkRequest = { traceparent?: string } & (
  SiteMessage | { type: 'hello'; site: SiteId; minVersion: number; maxVersion: number; mediaKey: Uint8Array }
);

export type LinkResponse =
  | CoreMessage
  | { type: 'welcome'; epoch: number; version: number }
  | { type: 'relays'; epoch: number; addresses: string[] };

const count = whole(0);
export const relayAddresses = list(text(3, 300));
const readings = message<SiteReadings, wire.SiteReadings>({
  bits: count,
  bitErrors: count,
  bursts: count,
  collisions: count,
  setups: count,
  setupMs: milliseconds,
});
export const siteHealth = {
  mode: enumeration(SITE_MODES, wire.SiteMode),
  revision: count,
  readings: optional(readings),
};

const bundle = {
  messages: checked<Buffer[]>(
    `at most ${BUNDLES.maxMessages} messages`,
    ({ length }) => length <= BUNDLES.maxMessages,
  ),
  holdMs: whole(0, BUNDLES.maxHoldMs),
};

export const linkRequest = union<LinkRequest | (Bundle & { traceparent?: string }), wire.LinkRequest>(
  { traceparent: optional(text(0, 200)) },
  {
    hello: { site, minVersion: count, maxVersion: count, mediaKey },
    heartbeat: { highestEpoch: count, unledMs: milliseconds, ...siteHealth },
    event: { session: count, event: siteEvent },
    bundle,
  },
);

export const linkResponse = union<LinkResponse | (Bundle & { epoch: number }), wire.LinkResponse>(
  { epoch: count },
  {
    welcome: { version: count },
    lead: { session: count },
    plan: { network, home: homeUpdate },
    visitors: { records: visitorRecords },
    command: { session: count, command: siteCommand },
    relays: { addresses: relayAddresses },
    bundle,
  },
);
