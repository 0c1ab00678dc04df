import type { AirRecord, CallFact, HistoryStore } from '@talkpath/database';
import {
  CALL_END_WORDS,
  type CallRecord,
  type CallStory,
  listSites,
  type Procedure,
  type Rung,
  siteName,
  TALK_END_WORDS,
  waitWords,
  whyOf,
} from '@talkpath/history-view';
import { isRadioSite, NETWORK_UNIT, NO_GROUP, REFUSALS, TELEPHONE_UNIT } from '@talkpath/trunking';
import { airItemOf } from './air-item';

const MAX_RUNGS = 2_000;
/** The longest that a call may ring and then wait in the queue is within this. */
const LOOK_BACK_MS = 300_000;
/** For an answer to reach the air, or for two clocks to differ. */
const SLACK_MS = 2_000;
/** A radio that hears no answer asks again within this time. */
const RETRY_MS = 1_500;

/** What a radio asks with, and the messages of that exchange. They are on the control channel, with no call's ID. */
const EXCHANGES: Record<Procedure, { request: RegExp; member: RegExp }> = {
  // A P25 radio asks by starting to talk.
  call: { request: /^([VD]CALL_REQ|LC_(GRP|UU)_V_CH_USR)$/, member: /^([VD]CALL_|DISC|AUTH_|LC_)/ },
  registration: { request: /^(GRP_)?REG_(C_)?REQ$/, member: /^((GRP_)?REG_|AUTH_)/ },
  'call-back': { request: /^STAT_REQ$/, member: /^STAT_(REQ|RESP)$/ },
};

const ZONE = 'zone';
const EVERY_RADIO = 'radios';

/** A call's messages on the air, among the decisions of its zone. */
export async function ladderOf(store: HistoryStore, call: CallRecord): Promise<Omit<CallStory, 'call'>> {
  const { callId } = call;
  const facts = await store.facts(callId, MAX_RUNGS);
  const { items: own } = await store.airTraffic({ callId, limit: MAX_RUNGS });
  const air = [...(await setUpOf(store, call, facts.at(0)?.event.atMs ?? call.startedAtMs)), ...own];
  const rungs = [
    ...air.map((record) => airRung(record, call)),
    ...facts.flatMap((fact) => zoneRung(fact, call)),
  ].sort((a, b) => a.atMs - b.atMs);
  const ladder = rungs.slice(0, MAX_RUNGS);

  const side = (lane: string) =>
    lane === ZONE ? 3 : lane === EVERY_RADIO ? 1 : lane.startsWith('radio') ? 0 : 2;
  const lanes = [...new Set(ladder.flatMap(({ from, to }) => [from, to]))].sort((a, b) => side(a) - side(b));
  if (rungs.length >= MAX_RUNGS)
    return { lanes, ladder, note: `Only the first ${MAX_RUNGS} messages are shown.` };
  if (air.length > 0) return { lanes, ladder };
  const note =
    'The air traffic log has none of its messages: they have expired or have yet to arrive, or none was sent.';
  return { lanes, ladder, note };
}

/** The parties' signalling, from the request that the zone's first event answers until the caller asks anew. */
async function setUpOf(store: HistoryStore, call: CallRecord, firstMs: number): Promise<AirRecord[]> {
  const { caller, callee, group, procedure, site, startedAtMs, endedAtMs = startedAtMs } = call;
  const { request, member } = EXCHANGES[procedure];
  const range = { fromMs: Math.max(0, firstMs - LOOK_BACK_MS), toMs: endedAtMs + SLACK_MS };
  const heard: AirRecord[] = [];
  for (const unit of new Set([caller, procedure === 'call' ? callee : undefined])) {
    if (unit === undefined) continue;
    const { items } = await store.airTraffic({
      ...range,
      unit,
      callId: null,
      order: 'newest',
      limit: MAX_RUNGS,
    });
    heard.push(...items.reverse());
  }
  const exchanged = heard.filter(({ type }) => member.test(type)).sort((a, b) => a.atMs - b.atMs);
  const asks = exchanged.filter(
    ({ unit, direction, type }) => unit === caller && direction === 'inbound' && request.test(type),
  );
  // A call's message that names no group is of an individual call, unless it is an answer.
  const concerns = ({ type, group: named }: AirRecord) =>
    (named ?? (procedure === 'call' && !/^AUTH_|^[VD]CALL_RESP$/.test(type) ? NO_GROUP : group)) === group;
  const requests = asks.filter((ask) => concerns(ask) && ask.site === (site ?? ask.site));

  const askedMs = Math.min(firstMs, startedAtMs - (call.waitedMs ?? 0));
  // Only a call that rings is asked for long before the zone has anything to record.
  const earliestMs = askedMs - (callee === undefined ? 5 * SLACK_MS : LOOK_BACK_MS);
  const first =
    requests.findLast(({ atMs }) => atMs >= earliestMs && atMs <= askedMs) ??
    requests.find(({ atMs }) => atMs > askedMs && atMs <= askedMs + SLACK_MS);
  let fromMs = first?.atMs ?? askedMs;
  for (const { atMs, direction } of exchanged.toReversed()) {
    if (atMs >= fromMs) continue;
    if (direction === 'outbound' || fromMs - atMs > RETRY_MS) break;
    if (requests.some((ask) => ask.atMs === atMs)) fromMs = atMs;
  }
  const next = asks.find((ask) => ask.atMs > fromMs && (ask.atMs > endedAtMs || !requests.includes(ask)));
  return exchanged.filter(
    (message) => concerns(message) && message.atMs >= fromMs && message.atMs < (next?.atMs ?? Infinity),
  );
}

function airRung(record: AirRecord, { callee }: CallRecord): Rung {
  const { atMs, site, channel, direction, type, hex, text, unit, callId } = airItemOf(record);
  // What a site sends in a call is for whoever listens, though it may name the talker.
  const toAll = direction === 'outbound' && callId !== undefined;
  const radio = toAll || unit === undefined || unit >= NETWORK_UNIT ? EVERY_RADIO : `radio ${unit}`;
  // Whoever is paged is named as the destination, and the log goes by the source.
  const receiver = /^[VD]CALL_REC_REQ$/.test(type) && callee !== undefined ? `radio ${callee}` : radio;
  const [from, to] = direction === 'inbound' ? [radio, siteName(site)] : [siteName(site), receiver];
  return { atMs, from, to, label: type, text, layer: 'air', channel, hex };
}

function partyName(unit: number, site: number): string {
  if (unit === TELEPHONE_UNIT) return 'the telephone';
  if (unit === NETWORK_UNIT) return 'the channel marker';
  return `${isRadioSite(site) ? 'radio' : 'unit'} ${unit}`;
}

function zoneRung({ event }: CallFact, call: CallRecord): Rung[] {
  const site = ('site' in event ? event.site : undefined) ?? call.site;
  const lane = site === undefined ? EVERY_RADIO : siteName(site);
  const rung = (text: string, from = ZONE, to = lane, label: string = event.type): Rung[] => [
    { atMs: Math.floor(event.atMs), from, to, label, text, layer: 'zone' },
  ];
  switch (event.type) {
    case 'queued':
      return rung(waitWords(event.busySites));
    case 'refused':
    case 'other-refusal':
      return rung(call.refusal ? (whyOf(call).at(-1) ?? '') : REFUSALS[event.refusal], ZONE, lane, 'refused');
    case 'started':
      return rung(`granted at ${listSites(event.sites)}`);
    case 'talk-started':
      return rung(`${partyName(event.unit, event.site)} began to talk`, lane, ZONE);
    case 'talk-ended':
      return rung(`${partyName(event.unit, event.site)} ${TALK_END_WORDS[event.reason]}`, lane, ZONE);
    case 'ended':
      return rung(CALL_END_WORDS[event.reason]);
    case 'release-heard':
      return [];
  }
}
