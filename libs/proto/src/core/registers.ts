import { type Network, networkSchema } from '@talkpath/system-plan';
import {
  GROUP_CODECS,
  type GroupRecord,
  type HomeUpdate,
  INTERRUPT_MODES,
  JOINING_MODES,
  LEVELS,
  type MobilityDecision,
  type MobilityRequest,
  type Privilege,
  PRIVILEGES,
  type RegisterUpdate,
  REMOTE_ORDERS,
  SERVICES,
  SITE_DENIALS,
  START_MODES,
  TRUNKING_MODES,
  type UnitRecord,
  type VisitorRecord,
} from '@talkpath/trunking';
import { type Conversion, present, WireError } from '../conversion/conversion';
import {
  enumeration,
  flag,
  list,
  mark,
  milliseconds,
  octets,
  openList,
  optional,
  refined,
  text,
  whole,
} from '../conversion/fields';
import { message } from '../conversion/messages';
import * as wire from '../generated';
import { group, partner, procedure, refusal, site, unit } from './elements';
import { radioNotes } from './radio-notes';

export const network: Conversion<Network, wire.Network> = {
  toWire: (value) => ({ json: JSON.stringify(value) }),
  fromWire: (value) => {
    const { data, error } = networkSchema.safeParse(parseJson(present(value).json));
    if (data) return data;
    const [{ message: problem, path }] = error.issues;
    throw new WireError(problem, false, path.map(String));
  },
};

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new WireError('not JSON');
  }
}

function idList<D>(id: Conversion<D, number>) {
  const ids = list(id);
  return optional<D[], wire.IdList>({
    toWire: (values) => ({ ids: ids.toWire(values) }),
    fromWire: (value) => ids.fromWire(value?.ids),
  });
}

const subscription = {
  // A plan's 100 characters, with room for each `{id}` to have grown.
  alias: text(0, 200),
  enabled: flag,
  sites: idList(site),
  // A service that this version does not offer needs no bar.
  barred: openList(enumeration(SERVICES, wire.Service)),
  priority: optional(whole(LEVELS.highest, LEVELS.lowest)),
  subBand: optional(flag),
  partner: optional(partner),
};

const knownPrivileges = openList(enumeration(PRIVILEGES, wire.Privilege));
const privileges: Conversion<Privilege[] | undefined, wire.Privilege[]> = {
  toWire: (values = []) => knownPrivileges.toWire(values),
  fromWire: (values) => {
    const known = knownPrivileges.fromWire(values);
    return known.length > 0 ? known : undefined;
  },
};

const esnOctets = octets(6);
const esn: Conversion<string, Buffer> = {
  toWire: (hex) => Buffer.from(hex, 'hex'),
  fromWire: (value) => Buffer.from(esnOctets.fromWire(value)).toString('hex').toUpperCase(),
};

const prefixes = list(refined(text(0, 18), 'digits, * and #', (digits) => /^[\d*#]*$/.test(digits)));
const prefixList = optional<string[], wire.PrefixList>({
  toWire: (values) => ({ prefixes: values }),
  fromWire: (value) => prefixes.fromWire(value?.prefixes),
});

const unitRecord = message<UnitRecord, wire.UnitRecord>({
  ...subscription,
  id: unit,
  groups: idList(group),
  privileges,
  esn: optional(esn),
  siteDenial: optional(enumeration(SITE_DENIALS, wire.SiteDenial)),
  emergencyAnywhere: optional(flag),
  mayDial: prefixList,
  mayNotDial: prefixList,
});

const groupRecord = message<GroupRecord, wire.GroupRecord>({
  ...subscription,
  id: group,
  trunking: optional(enumeration(TRUNKING_MODES, wire.TrunkingMode)),
  priorityMonitor: mark,
  start: optional(enumeration(START_MODES, wire.StartMode)),
  criticalSites: idList(site),
  requestedSites: idList(site),
  interrupt: optional(enumeration(INTERRUPT_MODES, wire.InterruptMode)),
  codec: optional(enumeration(GROUP_CODECS, wire.GroupCodec)),
  serviceMode: optional(flag),
  record: optional(flag),
  talkers: idList(unit),
  members: idList(group),
  joins: optional(enumeration(JOINING_MODES, wire.JoiningMode)),
});

export const visitorRecord = message<VisitorRecord, wire.VisitorRecord>({
  unit,
  site: optional(site),
  group: optional(group),
  atMs: milliseconds,
  pendingOrder: optional(enumeration(REMOTE_ORDERS, wire.RemoteOrder)),
  orderAtMs: optional(milliseconds),
  fullRate: optional(flag),
  notes: optional(radioNotes),
});

export const visitorRecords = list(visitorRecord);

export const homeUpdate = message<HomeUpdate, wire.HomeUpdate>({
  revision: whole(0),
  replace: flag,
  units: list(unitRecord),
  groups: list(groupRecord),
  removedUnits: list(unit),
  removedGroups: list(group),
});

export const registerUpdate = message<RegisterUpdate, wire.RegisterUpdate>({
  home: optional(homeUpdate),
  visitors: visitorRecords,
});

/** What mobility streams. `network` comes with each update of the home register. */
export type Provision = RegisterUpdate & { network?: Network };

const watched = message<{ network?: Network; update: RegisterUpdate }, wire.WatchRegistersResponse>({
  network: optional(network),
  update: registerUpdate,
});

export const provision: Conversion<Provision, wire.WatchRegistersResponse> = {
  toWire: (value) => watched.toWire({ network: value.network, update: value }),
  fromWire: (value) => {
    const { update, ...rest } = watched.fromWire(value);
    return { ...update, ...rest };
  },
};

/** A request's fields, but for the site that heard it. */
export const mobilityFields = {
  procedure,
  unit,
  group: optional(group),
  emergency: optional(flag),
  fullRate: optional(flag),
};

export const mobilityRequest = message<MobilityRequest, wire.MobilityRequest>({ ...mobilityFields, site });

export const mobilityDecision = message<MobilityDecision, wire.MobilityDecision>({
  refusal: optional(refusal),
  record: optional(visitorRecord),
});
