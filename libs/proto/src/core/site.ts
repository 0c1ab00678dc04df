import {
  CALL_KINDS,
  type CallLeg,
  type CallRequest,
  FLOOR_STATES,
  GRANT_ROLES,
  PAGE_ANSWERS,
  type SiteCommand,
  type SiteEvent,
  type SiteReport,
  WAITS,
} from '@talkpath/trunking';
import { enumeration, flag, list, milliseconds, optional, refined, text, whole } from '../conversion/fields';
import { extending, holding, message, union, type Variant } from '../conversion/messages';
import * as wire from '../generated';
import { delivery, reply } from './delivery';
import {
  airCause,
  callEnd,
  callId,
  channel,
  codec,
  group,
  level,
  partner,
  procedure,
  radioSite,
  refusal,
  talkEnd,
  unit,
  zone,
} from './elements';
import { mobilityFields, visitorRecord, visitorRecords } from './registers';

/** A page has room for 22 digits, and A to D take two places each (TS 1-A table 6.5-13). */
const digits = refined(text(0, 22), 'a number that can be dialled', (number) =>
  /^[\d*#]{0,22}$/.test(number.replace(/[A-D]/g, '00')),
);

const callRequest = refined(
  message<CallRequest, wire.CallRequest>({
    kind: enumeration(CALL_KINDS, wire.CallKind),
    unit,
    group,
    callee: optional(unit),
    emergency: flag,
    codec,
    digits: optional(digits),
    speedDial: optional(whole(0, 0xff)),
  }),
  'a callee in an individual call, and in no other',
  ({ kind, callee }) => (kind === 'individual') === (callee !== undefined),
);

const withRequest = extending('request', callRequest);
const withLeg = extending(
  'leg',
  withRequest<CallLeg, wire.CallLeg>({
    callId,
    channel,
    talkback: flag,
    priority: flag,
    level,
    zone: optional(zone),
    groups: list(group),
  }),
);
const parties = { unit, group, callee: optional(unit) };

const reportedCall = withLeg<SiteReport['calls'][number], wire.ReportedCall>({
  ageMs: milliseconds,
  silentMs: milliseconds,
  talker: optional(unit),
});

export const siteReport = message<SiteReport, wire.SiteReport>({
  channels: list(channel),
  clearing: list(channel),
  composite: optional(channel),
  movedControl: optional(channel),
  tiedGroups: list(group),
  calls: list(reportedCall),
  waiting: list(withRequest<SiteReport['waiting'][number], wire.WaitingRequest>({ waitedMs: milliseconds })),
  visitors: visitorRecords,
});

export const siteEvent = union<SiteEvent, wire.SiteEvent>(
  {},
  {
    report: siteReport,
    'mobility-request': { ...mobilityFields, partner: optional(partner) },
    resolve: { partner, homeUnit: unit },
    'home-answer': { procedure, homeUnit: unit, refusal: optional(refusal) },
    'call-request': callRequest,
    'call-cancel': { unit, group, other: optional(unit), airCause },
    'call-end': { callId },
    'page-answer': {
      unit,
      caller: unit,
      answer: enumeration(PAGE_ANSWERS, wire.PageAnswer),
      airCause,
      refusal: optional(refusal),
      halfRate: optional(flag),
    },
    'talk-start': { callId, unit, emergency: flag },
    'talk-end': { callId, unit, reason: talkEnd },
    'channel-free': { callId, channel },
    send: holding('delivery', delivery),
    reply: holding('reply', reply),
  },
);

export const siteCommand = union<SiteCommand, wire.SiteCommand>(
  {},
  {
    'mobility-result': {
      procedure,
      unit,
      group: optional(group),
      refusal: optional(refusal),
      record: optional(visitorRecord),
      partner: optional(partner),
    },
    'foreign-id': {
      partner,
      unit: optional(unit),
      homeUnit: optional(unit),
      visiting: flag,
      group: optional(group),
      homeGroup: optional(group),
    },
    'ask-home': mobilityFields,
    grant: withLeg<Variant<SiteCommand, 'grant'>, wire.Grant>({
      role: enumeration(GRANT_ROLES, wire.GrantRole),
      talker: optional(unit),
    }),
    'call-queued': { ...parties, wait: enumeration(WAITS, wire.Wait) },
    'call-refused': { ...parties, refusal, airCause },
    page: callRequest,
    'answer-queued': callRequest,
    'call-cleared': withRequest<Variant<SiteCommand, 'call-cleared'>, wire.CallCleared>({
      party: unit,
      reason: callEnd,
      airCause,
    }),
    floor: {
      callId,
      state: enumeration(FLOOR_STATES, wire.FloorState),
      unit: optional(unit),
      silentMs: optional(milliseconds),
    },
    release: { callId, reason: callEnd, airCause },
    deliver: holding('delivery', delivery),
    reply: holding('reply', reply),
    'order-registration': { unit },
    'order-authentication': { unit },
    'moved-controls': {
      sites: list(
        message<{ site: number; channel: number }, wire.MovedControl>({ site: radioSite, channel }),
      ),
    },
  },
);
