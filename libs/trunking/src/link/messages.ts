/** What a site and its zone say to each other. Nothing here names an air interface. */
import type { CallId, ChannelNumber, GroupId, SiteId, UnitId, ZoneId } from '../ids';
import type { Delivery, Reply } from '../messaging/delivery';
import type { Refusal } from '../refusal';
import type { MobilityProcedure, MobilityRequest } from '../registers/mobility-rules';
import type { VisitorRecord } from '../registers/records';

export const CODECS = ['half-rate', 'full-rate', 'data'] as const;
export type Codec = (typeof CODECS)[number];

/** In a `broadcast` only the caller talks. A telephone call is `individual`, with the telephone as one party. */
export const CALL_KINDS = ['conference', 'broadcast', 'individual'] as const;
export type CallKind = (typeof CALL_KINDS)[number];

/** `absent`: the radio that was granted the channel never transmitted. */
export const TALK_ENDS = ['released', 'lost', 'absent'] as const;
export type TalkEnd = (typeof TALK_ENDS)[number];

/**
 * `cancelled` by a radio, `hung-up` by the telephone, `pre-empted` by an emergency, `interrupted` by a multigroup.
 * `moved`: the call goes on, but not on this channel. `dispatcher`: one ended it, or needed its group.
 */
export const CALL_ENDS = [
  'hold-expired',
  'no-traffic',
  'time-limit',
  'cancelled',
  'revoked',
  'site-lost',
  'hung-up',
  'pre-empted',
  'interrupted',
  'moved',
  'dispatcher',
] as const;
export type CallEnd = (typeof CALL_ENDS)[number];

/** `caller`: the radio that will talk is at this site. `late`: the site joins a call in progress. */
export const GRANT_ROLES = ['caller', 'listener', 'late'] as const;
export type GrantRole = (typeof GRANT_ROLES)[number];

/** `closing` inhibits talkback ahead of a release; `denied` mutes one radio that lacks the right to talk. */
export const FLOOR_STATES = ['taken', 'open', 'closing', 'denied'] as const;
export type FloorState = (typeof FLOOR_STATES)[number];

/** What a request is waiting for. `answer`: the other party is being alerted. `group`: a related group's call. */
export const WAITS = ['channel', 'line', 'answer', 'group'] as const;
export type Wait = (typeof WAITS)[number];

/** A paged party is `available`, and its user may then have `answered`. The telephone is `queued` while it has no line. */
export const PAGE_ANSWERS = ['available', 'answered', 'busy', 'rejected', 'queued'] as const;
export type PageAnswer = (typeof PAGE_ANSWERS)[number];

export interface CallRequest {
  kind: CallKind;
  unit: UnitId;
  /** `NO_GROUP` for an individual call, which has a `callee`. */
  group: GroupId;
  callee?: UnitId;
  emergency: boolean;
  codec: Codec;
  /** The number dialled or, from the telephone, the caller's own. */
  digits?: string;
  speedDial?: number;
}

/** A call as one site carries it. In a group call, `unit` is the radio last granted the channel. */
export interface CallLeg extends CallRequest {
  callId: CallId;
  channel: ChannelNumber;
  /** Message trunking: between transmissions the channel is held for an answer (TS 1-C §7.1). */
  talkback: boolean;
  /** The call is announced to radios that are in other calls (TS 1-C §16.8). */
  priority: boolean;
  /** From 1, an emergency, to 10. */
  level: number;
  /** The zone that set the call up; none if a site did so alone. */
  zone?: ZoneId;
  /** The IDs under which this site's radios hear the call, if its talkers may use others. Otherwise none. */
  groups: GroupId[];
}

/** What an ID that is lent to a partner system stands for. With no `homeUnit` it has been given back. */
export interface ForeignId {
  partner: SiteId;
  /** None, if no ID could be lent. */
  unit?: UnitId;
  homeUnit?: UnitId;
  /** The radio has registered here, and knows its ID. */
  visiting: boolean;
  group?: GroupId;
  homeGroup?: GroupId;
}

/** Everything that a site is doing. It is sent whenever a link forms, and the zone believes it. */
export interface SiteReport {
  /** Traffic channels in service. */
  channels: ChannelNumber[];
  /** Of those, the ones still sending the end of a call; `channel-free` follows for each. */
  clearing: ChannelNumber[];
  /** Of those, the control channel, if it may carry a call when no other is free. */
  composite?: ChannelNumber;
  /** The control channel, if it is not where the plan says. */
  movedControl?: ChannelNumber;
  /** Groups whose calls the site needs even with no member registered there. */
  tiedGroups: GroupId[];
  /** `talker` is a radio at this site that is talking, or has been granted the channel and is about to. */
  calls: (CallLeg & { ageMs: number; silentMs: number; talker?: UnitId })[];
  /** Requests that have had no final answer. */
  waiting: (CallRequest & { waitedMs: number })[];
  visitors: VisitorRecord[];
}

/** `airCause` is a radio's own reason, in its air interface's terms. The zone passes it on unread. */
export type SiteEvent =
  | ({ type: 'report' } & SiteReport)
  /** With `partner`, the IDs are those of the radio's own system. */
  | ({ type: 'mobility-request'; partner?: SiteId } & Omit<MobilityRequest, 'site'>)
  /** Asks for an ID that stands for a radio of a partner system. */
  | { type: 'resolve'; partner: SiteId; homeUnit: UnitId }
  /** From a border: what a guest's own system says. An unasked `deregister` means that the radio has gone elsewhere. */
  | { type: 'home-answer'; procedure: MobilityProcedure; homeUnit: UnitId; refusal?: Refusal }
  | ({ type: 'call-request' } & CallRequest)
  /** Withdraws a request, or ends an individual call. */
  | { type: 'call-cancel'; unit: UnitId; group: GroupId; other?: UnitId; airCause?: number }
  /** From a console: ends a call everywhere. From a tied site that had the last word: gives up the hold time. */
  | { type: 'call-end'; callId: CallId }
  /** The telephone trunk may give its own `refusal`, or hold the call to `halfRate`. */
  | {
      type: 'page-answer';
      unit: UnitId;
      caller: UnitId;
      answer: PageAnswer;
      airCause?: number;
      refusal?: Refusal;
      halfRate?: boolean;
    }
  | { type: 'talk-start'; callId: CallId; unit: UnitId; emergency: boolean }
  | { type: 'talk-end'; callId: CallId; unit: UnitId; reason: TalkEnd }
  /** The site has stopped using the channel for that call, whether told to or by its own decision. */
  | { type: 'channel-free'; callId: CallId; channel: ChannelNumber }
  | { type: 'send'; delivery: Delivery }
  | { type: 'reply'; reply: Reply };

export type SiteCommand =
  | {
      type: 'mobility-result';
      procedure: MobilityProcedure;
      unit: UnitId;
      group?: GroupId;
      refusal?: Refusal;
      /** For a guest, this has the IDs that it is lent. */
      record?: VisitorRecord;
      partner?: SiteId;
    }
  | ({ type: 'foreign-id' } & ForeignId)
  /** To a border: a guest's request, in the IDs of its own system. */
  | ({ type: 'ask-home' } & Omit<MobilityRequest, 'site'>)
  /** `talker` is who transmits first. In a telephone call nobody has the floor. */
  | ({ type: 'grant'; role: GrantRole; talker?: UnitId } & CallLeg)
  | { type: 'call-queued'; unit: UnitId; group: GroupId; callee?: UnitId; wait: Wait }
  | {
      type: 'call-refused';
      unit: UnitId;
      group: GroupId;
      callee?: UnitId;
      refusal: Refusal;
      airCause?: number;
    }
  /** Asks the callee whether it can take the call. */
  | ({ type: 'page' } & CallRequest)
  /** The callee has answered, and the call waits for channels. */
  | ({ type: 'answer-queued' } & CallRequest)
  /** Tells one party that an individual call will not now be set up. */
  | ({ type: 'call-cleared'; party: UnitId; reason: CallEnd; airCause?: number } & CallRequest)
  /** `silentMs`: how much of the hold time has run. A site that joins late must report that, and not its own share. */
  | { type: 'floor'; callId: CallId; state: FloorState; unit?: UnitId; silentMs?: number }
  | { type: 'release'; callId: CallId; reason: CallEnd; airCause?: number }
  | { type: 'deliver'; delivery: Delivery }
  | { type: 'reply'; reply: Reply }
  | { type: 'order-registration'; unit: UnitId }
  | { type: 'order-authentication'; unit: UnitId }
  /** Every site whose control channel is not where the plan says. */
  | { type: 'moved-controls'; sites: { site: SiteId; channel: ChannelNumber }[] };
