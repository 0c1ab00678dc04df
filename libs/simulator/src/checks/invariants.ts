import { ALL_ID, type Message, pagingGroupOf, ranOfSite, TELEPHONE_ID } from '@talkpath/nxdn-core';
import { identityOf, type MediaFrame, type SiteIdentity } from '@talkpath/nxdn-site';
import type { Network } from '@talkpath/system-plan';
import {
  type CallId,
  type GroupRecord,
  isRadioSite,
  type SiteId,
  TELEPHONE_LIMIT_MS,
  type ZoneStatus,
} from '@talkpath/trunking';
import { type Assignment, isAssignment } from '../radio/context';
import { isToGroup } from '../radio/events';
import type { AirFrame } from './air-tap';
import { OpenRequests } from './open-requests';

export const INVARIANTS = {
  talker: 'one talker for each call',
  channel: 'one call for each channel',
  held: 'no channel held by nobody',
  answered: 'every request answered',
  paging: 'every page in its paging frame',
  emergency: 'no emergency behind an ordinary call',
} as const;

export interface Violation {
  invariant: (typeof INVARIANTS)[keyof typeof INVARIANTS];
  atMs: number;
  detail: string;
}

/** Long enough for a site to lose its zone, fall back, and answer by itself. */
const PATIENCE_MS = 4_000;
/** Another zone may start a call before it has heard of an emergency. */
const OVERTAKING_MS = 2_000;
const MAX_VIOLATIONS = 50;
/** TS 1-C table 5.1-1. */
const PAGES =
  /^(REG_COMM|AUTH_INQ_REQ|.CALL_(ASSGN|ASSGN_DUP|REC_REQ)|STAT_REQ|STAT_INQ_REQ|REM_CON_REQ|SDCALL_REQ)$/;

interface Keyed {
  /** Whom its call is to. */
  call: string | undefined;
  /** How long its call may be silent. */
  holdMs: number;
  lastFrameMs: number;
  /** When there was last a reason to hold the channel: speech, or a new assignment. */
  neededAtMs: number;
}

/** Watches the air and the zone from outside for what must never happen. */
export class Invariants {
  readonly violations: Violation[] = [];
  private readonly keyed = new Map<string, Keyed>();
  private readonly reservedSinceMs = new Map<string, number>();
  private aheadSinceMs = new Map<string, number>();
  private queuedAtMs = new Map<string, number>();
  private readonly families: string[][];
  private readonly requests: OpenRequests;
  private readonly identities: Map<SiteId, SiteIdentity>;
  private readonly talkers = new Map<CallId, Map<number, { fromMs: number; lastMs: number }>>();

  constructor(
    private readonly network: Network,
    groups: GroupRecord[] = [],
  ) {
    const membersOf = (id: number) => groups.find((group) => group.id === id)?.members ?? [];
    this.families = groups.flatMap(({ id, members }) =>
      members ? [[id, ...members, ...members.flatMap(membersOf)].map((group) => `group ${group}`)] : [],
    );
    this.requests = new OpenRequests(network);
    this.identities = new Map(network.sites.map(({ code }) => [code, identityOf(network, code)]));
  }

  air(seen: AirFrame): void {
    const { site, channel, direction, frame, messages, startMs } = seen;
    if (frame.kind === 'control-inbound') {
      for (const message of frame.cac?.ran === ranOfSite(site) ? messages : [])
        this.requests.inbound(site, message, startMs);
    } else if (frame.kind === 'control-outbound') {
      for (const message of messages) {
        this.requests.outbound(site, message, startMs);
        this.checkPaging(seen, message);
        if (isAssignment(message)) this.assigned(site, message, startMs);
      }
    } else if (direction === 'outbound' && frame.rfChannel !== 'RDCH') {
      const keyed = this.channel(site, channel, startMs);
      keyed.lastFrameMs = startMs;
      if (frame.kind === 'data' ? frame.channel === 'UDCH' : frame.halves.some(({ kind }) => kind === 'vch'))
        this.needed(keyed, startMs);
      // Its assignment may have gone out on a control channel that has since failed.
      if (messages.some((message) => message.type === 'TX_REL_EX' && message.emergency))
        keyed.holdMs = Math.max(keyed.holdMs, this.network.timers.emergencyHoldMs);
      if (messages.some(({ type }) => type === 'DISC')) keyed.call = undefined;
      if (frame.rfChannel !== 'RTCH_C') return;
      this.requests.postpone(site, startMs);
      for (const message of messages.filter(isAssignment)) this.requests.outbound(site, message, startMs);
    }
  }

  media({ callId, talker, last }: MediaFrame, nowMs: number): void {
    // Both ends of a telephone call may talk at once.
    if (talker === TELEPHONE_ID) return;
    const talkers = this.talkers.get(callId) ?? new Map<number, { fromMs: number; lastMs: number }>();
    for (const [unit, { lastMs }] of talkers) if (nowMs - lastMs > 500) talkers.delete(unit);
    const fromMs = talkers.get(talker)?.fromMs ?? nowMs;
    talkers.set(talker, { fromMs, lastMs: nowMs });
    const rival = [...talkers].find(
      ([unit, other]) => unit !== talker && other.lastMs - Math.max(fromMs, other.fromMs) > PATIENCE_MS / 2,
    );
    if (rival) this.report('talker', nowMs, `${talker} and ${rival[0]} are both relayed in call ${callId}`);
    if (last || rival) talkers.delete(talker);
    if (talkers.size > 0) this.talkers.set(callId, talkers);
    else this.talkers.delete(callId);
  }

  /** A site that has stopped trunking, or lost a radio, owes no answers and has forgotten its assignments. */
  excuse(site: SiteId): void {
    this.requests.excuse(site);
    for (const place of this.keyed.keys()) if (place.startsWith(`site ${site} `)) this.keyed.delete(place);
  }

  /** `zones` are those that have a leader. */
  check(zones: ZoneStatus[], nowMs: number): void {
    const { inactivityMs } = this.network.timers;
    for (const [place, keyed] of this.keyed) {
      const silent = nowMs - keyed.neededAtMs > keyed.holdMs + inactivityMs + PATIENCE_MS;
      if (silent && nowMs - keyed.lastFrameMs < 200)
        this.report('held', nowMs, `${place} is keyed with no call`);
      if (silent || nowMs - keyed.lastFrameMs >= 200) this.keyed.delete(place);
    }
    for (const detail of this.requests.overdue(nowMs - PATIENCE_MS)) this.report('answered', nowMs, detail);
    const all = <Key extends 'sites' | 'calls' | 'queue'>(key: Key) =>
      zones.flatMap((zone): ZoneStatus[Key][number][] => zone[key]) as ZoneStatus[Key];
    for (const { calls } of zones) this.checkLegs(calls, nowMs);
    this.checkReserved(all('sites'), nowMs);
    this.checkEmergencies(all('queue'), all('calls'), nowMs);
  }

  private checkLegs(calls: ZoneStatus['calls'], nowMs: number): void {
    const legs = calls.flatMap((call) => call.legs.map(({ site, channel }) => placeOf(site, channel)));
    for (const place of legs.filter((leg, at) => legs.indexOf(leg) !== at))
      this.report('channel', nowMs, `the zone has two calls on ${place}`);
  }

  /** At a site whose channels are all alike, no ordinary call may come after a waiting emergency, or outlast its right to pre-empt. */
  private checkEmergencies(queue: ZoneStatus['queue'], calls: ZoneStatus['calls'], nowMs: number): void {
    const { system, sites } = this.network;
    const ahead = new Map<string, number>();
    for (const { unit, site: own, emergency, busySites, sinceMs } of queue) {
      for (const site of emergency
        ? busySites.filter((busy) => sites.find(({ code }) => code === busy)?.channels.length === 0)
        : []) {
        for (const call of calls.filter(
          (other) => !other.emergency && other.legs.some((leg) => leg.site === site),
        )) {
          const key = `${unit} ${sinceMs} ${call.callId}`;
          const seenAtMs = this.aheadSinceMs.get(key) ?? nowMs;
          ahead.set(key, seenAtMs);
          const overtook =
            call.startedAtMs > (this.queuedAtMs.get(`${unit} ${sinceMs}`) ?? nowMs) + OVERTAKING_MS &&
            seenAtMs === nowMs;
          const outlasted =
            (system.emergency === 'pre-empt' || site !== own) && nowMs - seenAtMs === PATIENCE_MS;
          if (overtook || outlasted)
            this.report('emergency', nowMs, `${unit} waits at site ${site} behind call ${call.callId}`);
        }
      }
    }
    this.aheadSinceMs = ahead;
    this.queuedAtMs = new Map(
      queue.map(({ unit, sinceMs }) => [
        `${unit} ${sinceMs}`,
        this.queuedAtMs.get(`${unit} ${sinceMs}`) ?? nowMs,
      ]),
    );
  }

  private checkReserved(sites: ZoneStatus['sites'], nowMs: number): void {
    const reserved = new Map<string, number>();
    for (const { site, channels, freeChannels } of sites.filter((linked) => isRadioSite(linked.site))) {
      for (const place of channels
        .filter((channel) => !freeChannels.includes(channel))
        .map((channel) => placeOf(site, channel))) {
        if (!this.keyed.has(place)) reserved.set(place, this.reservedSinceMs.get(place) ?? nowMs);
      }
    }
    this.reservedSinceMs.clear();
    for (const [place, sinceMs] of reserved) {
      if (nowMs - sinceMs > PATIENCE_MS)
        this.report('held', nowMs, `the zone holds ${place}, which is silent`);
      else this.reservedSinceMs.set(place, sinceMs);
    }
  }

  private assigned(site: SiteId, assignment: Assignment, nowMs: number): void {
    const { source, destination, type } = assignment;
    const {
      holdMs,
      individualHoldMs,
      emergencyHoldMs,
      telephoneLimitMs = TELEPHONE_LIMIT_MS,
    } = this.network.timers;
    const channel = this.identities.get(site)?.naming.resolve(assignment) ?? 0;
    const keyed = this.channel(site, channel, nowMs);
    const call = isToGroup(assignment) ? `group ${destination}` : `${source} to ${destination}`;
    // The groups of a multigroup or a patch share a channel.
    if (keyed.call && keyed.call !== call && !this.related(keyed.call, call))
      this.report(
        'channel',
        nowMs,
        `${placeOf(site, channel)} carries ${keyed.call} and is assigned to ${call}`,
      );
    if (keyed.call === undefined) keyed.neededAtMs = nowMs;
    const telephone = source === TELEPHONE_ID || destination === TELEPHONE_ID;
    keyed.call = call;
    if (!type.endsWith('_DUP')) this.needed(keyed, nowMs);
    keyed.holdMs = Math.max(
      keyed.holdMs,
      assignment.emergency ? emergencyHoldMs : 0,
      telephone ? telephoneLimitMs : isToGroup(assignment) ? holdMs : individualHoldMs,
    );
  }

  /** Speech or a new grant at one site holds the call's channels at all of them, even where a fault keeps it off the air. */
  private needed(keyed: Keyed, nowMs: number): void {
    for (const leg of this.keyed.values())
      if (leg === keyed || (leg.call !== undefined && leg.call === keyed.call)) leg.neededAtMs = nowMs;
  }

  private related(a: string, b: string): boolean {
    return this.families.some((family) => family.includes(a) && family.includes(b));
  }

  private checkPaging({ site, role, startMs }: AirFrame, message: Message): void {
    const structure = this.identities.get(site)?.structure;
    if (!structure || !role || !PAGES.test(message.type) || !('destination' in message)) return;
    // The caller of a radio in another system is awake, and its callee is not here.
    if ('location' in message && 'interSystem' in message && message.location?.of === 'destination') return;
    const paged =
      message.destination === TELEPHONE_ID && 'source' in message ? message.source : message.destination;
    if (role.kind !== 'paging' || (paged !== ALL_ID && role.pagingGroup !== pagingGroupOf(structure, paged)))
      this.report(
        'paging',
        startMs,
        `site ${site} sent ${message.type} outside the paging frames of ${paged}`,
      );
  }

  private channel(site: SiteId, channel: number, nowMs: number): Keyed {
    const place = placeOf(site, channel);
    const keyed = this.keyed.get(place) ?? {
      call: undefined,
      holdMs: this.network.timers.holdMs,
      lastFrameMs: nowMs,
      neededAtMs: nowMs,
    };
    this.keyed.set(place, keyed);
    return keyed;
  }

  private report(invariant: keyof typeof INVARIANTS, atMs: number, detail: string): void {
    if (this.violations.length < MAX_VIOLATIONS)
      this.violations.push({ invariant: INVARIANTS[invariant], atMs, detail });
  }
}

const placeOf = (site: SiteId, channel: number) => `site ${site} channel ${channel}`;
