import type { SiteRules } from '../channels/traits';
import type { GroupId, SiteId, ZoneId } from '../ids';
import type { TrunkingMode } from '../registers/records';

export const INDIVIDUAL_FORMS = ['direct', 'check', 'ring'] as const;

/** What an emergency does when the caller's own site has no channel free. */
export const EMERGENCY_MODES = ['pre-empt', 'queue'] as const;

export interface CallBackRules {
  /** The statuses with which a radio asks and cancels. */
  requestStatus: number;
  cancelStatus: number;
  /** How long after a busy answer it may ask. */
  retentionMs: number;
  /** How long a recalled radio has to make its call. */
  recallMs: number;
  durationMs: number;
  maxForCaller: number;
  maxForTarget: number;
}

export interface CallRules {
  sites: ReadonlyMap<SiteId, SiteRules>;
  homeZone(group: GroupId): ZoneId;
  emergency: (typeof EMERGENCY_MODES)[number];
  emergencyHoldMs: number;
  /** After waiting this long, a request keeps each channel that comes free until it has them all. */
  patienceMs: number;
  /** Absent: the service is off. */
  callBack?: CallBackRules;
  /** Assign at once, check the called radio first, or also wait for its user (TS 1-C §15.9 to §15.11). */
  individualCalls: (typeof INDIVIDUAL_FORMS)[number];
  individualTrunking: TrunkingMode;
  /** Sites authenticate each registration, so nothing else may stand in for one. */
  authentication: boolean;
  /** Tr_hold, for an individual call. */
  individualHoldMs: number;
  individualQueueMs: number;
  /** Tr_ack */
  ackMs: number;
  /** Tr_ring */
  ringMs: number;
  /** Nr_ret */
  pageRetries: number;
  /** How long a radio may be silent before it is ordered to register; 0 for ever. */
  silenceMs: number;
  /** Tr_hold: how long a silent call keeps its channels for talkback. */
  holdMs: number;
  /** Tr_tch: how long a call may keep its channels. The transmission in progress may finish. */
  callLimitMs: number;
  /** The same, between a radio and the telephone. */
  telephoneLimitMs?: number;
  /** How long a request may wait for channels. */
  queueMs: number;
}

/** Tr_tch has no upper bound (TS 1-C §15.1), and its usual 60 s is too short for a conversation by telephone. */
export const TELEPHONE_LIMIT_MS = 600_000;
/** Talkback is inhibited for this long before a release, so that no radio keys into it (TS 1-C §16.4.2). */
export const CLOSING_MS = 400;
/** A grant that no site has reported on. The site's own Tr_inact, at most 10 s, normally ends it first. */
export const GRANT_UNUSED_MS = 20_000;
/** A radio stops itself at the call limit; one that is still talking this much later is cut off. */
export const TALK_OVERRUN_MS = 2_000;
/** How long a zone waits for mobility before it decides a registration from its own copy of the registers. */
export const MOBILITY_ANSWER_MS = 300;
