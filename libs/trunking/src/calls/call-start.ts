import type { Round } from '../channels/round';
import type { Need } from '../channels/traits';
import { audienceOf } from '../groups/audience';
import { mayInterrupt, outranks } from '../groups/audio-interrupt';
import { gatherMembers } from '../groups/multigroup';
import { ALL_GROUPS, type ChannelNumber, type GroupId, isConsoleSite, type SiteId } from '../ids';
import type { Codec } from '../link/messages';
import type { Refusal } from '../refusal';
import type { ZoneParts } from '../zone/parts';
import { amended, type Waiting } from './busy-queue';
import type { Call } from './call';
import { needAt, sitesRequired, sitesWanted } from './call-sites';
import { chooseCodec } from './codec-choice';

/** While its own site is full a request cannot start, so what it needs is worked out only this often. */
const RECHECK_MS = 1_000;

export type Attempt =
  | { outcome: 'started' | 'entered'; call: Call }
  | { outcome: 'refused'; refusal: Refusal }
  /** With no busy site, it waits for the calls of `groups`. Later requests to those groups wait behind it. */
  | { outcome: 'waits'; busySites: SiteId[]; groups: GroupId[] };

/** Gives a request a new call, or the floor in its group's call, if it can have that now. */
export function attempt(parts: ZoneParts, request: Waiting, round: Round, nowMs: number): Attempt {
  const { site, group, calleeSite, emergency } = request;
  const call = calleeSite === undefined ? parts.calls.ofGroup(group, site) : undefined;
  const { needed } = request;
  if (needed && !call && !emergency && nowMs - needed.atMs < RECHECK_MS && round.isFull(site)) {
    const waiting = wait(parts, request, needed.needs, round.choose(needed.needs), round, nowMs);
    if (waiting) return waiting;
  }
  if (call && isConsoleSite(site)) {
    // A dispatcher's data interrupts nobody, and a call that is at half rate has a reason to be.
    if (request.codec === 'data' && (call.floorTaken || call.request.codec !== 'data'))
      return { outcome: 'refused', refusal: 'group-busy' };
    if (request.codec === 'full-rate' && call.request.codec === 'half-rate')
      return { outcome: 'refused', refusal: 'no-suitable-channel' };
  }
  // A console cannot change the rate of what it has been given to send.
  if (call?.suits(request) && !(isConsoleSite(site) && call.request.codec !== request.codec))
    return enter(parts, call, request, round, nowMs);
  if (call?.floorTaken && !(emergency && !call.emergency) && !outranks(request, call))
    return { outcome: 'refused', refusal: 'group-busy' };
  call?.end(call.floorTaken && isConsoleSite(site) ? 'dispatcher' : 'hold-expired', nowMs);

  const family = calleeSite === undefined ? audienceOf(parts.registers, group) : [];
  const audience = family.length > 1 ? gatherMembers(parts, request, family, nowMs) : family;
  if (!audience) return { outcome: 'waits', busySites: [], groups: family };
  const wanted = calleeSite === undefined ? sitesWanted(parts, request, audience) : [calleeSite];
  const required = new Set([
    site,
    ...(calleeSite === undefined ? sitesRequired(parts, request, audience, wanted) : wanted),
  ]);
  const sites = [...new Set([...required, ...wanted])];
  const codec =
    isConsoleSite(site) && request.codec !== 'full-rate'
      ? request.codec
      : chooseCodec(parts, request, audience, sites);
  if (isConsoleSite(site) && codec !== request.codec)
    return { outcome: 'refused', refusal: 'no-suitable-channel' };
  const asked = codec === request.codec ? request : amended(request, { codec });
  const needs = sites
    .map((at) => needAt(parts, asked, audience, at))
    .filter((need) => parts.pool.suitable(need).length > 0);
  if ([site, calleeSite ?? site].some((end) => !needs.some((need) => need.site === end)))
    return { outcome: 'refused', refusal: 'no-suitable-channel' };

  const chosen = round.choose(needs);
  const essential = needs.filter((need) => required.has(need.site));
  request.needed = family.length > 1 ? undefined : { needs: essential, atMs: nowMs };
  const waiting = wait(parts, request, essential, chosen, round, nowMs);
  if (waiting) return family.length > 1 ? { ...waiting, groups: family } : waiting;
  return { outcome: 'started', call: start(parts, request, { codec, audience, chosen }, nowMs) };
}

/** `undefined` if every need has a channel. */
function wait(
  parts: ZoneParts,
  request: Waiting,
  needs: Need[],
  chosen: Map<SiteId, ChannelNumber>,
  round: Round,
  nowMs: number,
): Extract<Attempt, { outcome: 'waits' }> | undefined {
  const { level, sinceMs, emergency } = request;
  const { patienceMs, emergency: mode } = parts.rules();
  const busySites = needs.map(({ site }) => site).filter((site) => !chosen.has(site));
  if (busySites.length === 0) return undefined;
  const keeps = emergency || nowMs - sinceMs >= patienceMs;
  for (const need of needs) {
    const preEmpts = emergency && (mode === 'pre-empt' || need.site !== request.site);
    if (keeps || !chosen.has(need.site))
      round.wait({ need, level, sinceMs, preEmpts }, chosen.get(need.site));
  }
  return { outcome: 'waits', busySites, groups: [] };
}

function start(
  parts: ZoneParts,
  request: Waiting,
  { codec, audience, chosen }: { codec: Codec; audience: GroupId[]; chosen: Map<SiteId, ChannelNumber> },
  nowMs: number,
): Call {
  const { callId, unit, site, group, kind, emergency, calleeSite, talker } = request;
  const { trunking, joins, priorityMonitor = false } = parts.registers.group(group) ?? {};
  const messageTrunked =
    kind === 'individual'
      ? emergency || parts.rules().individualTrunking === 'message'
      : kind === 'conference' && joins !== 'multi-select' && (emergency || trunking !== 'transmission');
  const terms = {
    codec,
    talkback: messageTrunked || codec === 'data',
    priority: priorityMonitor || group === ALL_GROUPS,
    zone: parts.zone,
  };
  const call = parts.calls.create(callId, amended(request, terms), audience, nowMs);
  for (const [at, channel] of chosen) call.occupy(at, channel);
  call.tell.route();
  if (kind !== 'individual') call.grant(unit, site, emergency, nowMs);
  else if (talker === undefined) call.connect();
  else call.grant(talker, talker === unit ? site : (calleeSite ?? site), emergency, nowMs);
  return call;
}

function enter(parts: ZoneParts, call: Call, request: Waiting, round: Round, nowMs: number): Attempt {
  const { unit, site, emergency } = request;
  const need = needAt(parts, { ...request, codec: call.request.codec }, call.audience, site);
  const hasFloor =
    call.canTakeFloor(unit, emergency) ||
    outranks(request, call) ||
    mayInterrupt(parts.registers, call, unit);
  const chosen = round.choose([need]);
  const channel = chosen.get(site);
  if (!call.legs.has(site)) {
    if (parts.pool.suitable(need).length === 0) return { outcome: 'refused', refusal: 'no-suitable-channel' };
    const waiting = wait(parts, request, [need], chosen, round, nowMs);
    if (waiting) return waiting;
  }
  // A talker cannot hear that it has lost the floor, so its site moves to another channel if it has one.
  const jammed =
    hasFloor &&
    !isConsoleSite(site) &&
    call.phase === 'talking' &&
    call.holder.site === site &&
    call.holder.unit !== unit;
  if (jammed && channel !== undefined) call.tell.release(site, 'moved');
  if (channel !== undefined && (jammed || !call.legs.has(site))) call.join(site, channel, nowMs);
  if (!hasFloor) return { outcome: 'refused', refusal: 'group-busy' };
  call.askedAs = request.group;
  call.grant(unit, site, emergency, nowMs);
  return { outcome: 'entered', call };
}
