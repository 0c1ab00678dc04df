import type { GroupId, SiteId, UnitId } from '../ids';
import type { RemoteOrder } from '../messaging/delivery';

export const SERVICES = [
  'group-call',
  'individual-call',
  'telephone',
  'data',
  'short-data',
  'status',
  'call-alert',
  'call-back',
  'roaming',
] as const;
export type Service = (typeof SERVICES)[number];

/** What a radio may do only if it is given the right. The last two exempt it from restrictions (TS 1-C §16.7). */
export const PRIVILEGES = [
  'system-call',
  'remote-control',
  'remote-monitor',
  'priority-access',
  'maintenance',
] as const;
export type Privilege = (typeof PRIVILEGES)[number];

/** TS 1-C §7.1. */
export const TRUNKING_MODES = ['message', 'transmission'] as const;
export type TrunkingMode = (typeof TRUNKING_MODES)[number];

/** Whose site list turns a radio away: its own, its group's, either, or only both together. */
export const SITE_DENIALS = ['individual', 'group', 'either', 'both'] as const;
export const START_MODES = ['all-sites', 'fast'] as const;
export const INTERRUPT_MODES = ['never', 'always', 'priority'] as const;
export const GROUP_CODECS = ['half-rate', 'full-rate', 'dynamic'] as const;
/** How a group with members treats their calls. The first two make it a multigroup. */
export const JOINING_MODES = ['wait', 'interrupt', 'patch', 'multi-select'] as const;

/** Level 1 is for emergencies alone. */
export const LEVELS = { emergency: 1, highest: 2, lowest: 10 } as const;

interface Subscription {
  alias: string;
  enabled: boolean;
  /** Absent: every site. */
  sites?: SiteId[];
  barred: Service[];
  /** Absent: the lowest. */
  priority?: number;
  /** It can use only channels that are marked as in the sub-band. */
  subBand?: boolean;
  /** The ID is one of those lent to a partner system. This is the site of that system's border. */
  partner?: SiteId;
}

export interface UnitRecord extends Subscription {
  id: UnitId;
  /** Absent: every group. */
  groups?: GroupId[];
  privileges?: Privilege[];
  /** The serial number that authentication proves, as 12 hex digits. */
  esn?: string;
  /** Absent: `either`. */
  siteDenial?: (typeof SITE_DENIALS)[number];
  /** Absent: true. */
  emergencyAnywhere?: boolean;
  /** Beginnings of telephone numbers. The longest match decides; with none, only `mayDial` bars. */
  mayDial?: string[];
  mayNotDial?: string[];
}

export interface GroupRecord extends Subscription {
  id: GroupId;
  /** Absent: message trunking. */
  trunking?: TrunkingMode;
  /** Its calls are announced to radios that are in other calls (TS 1-C §16.8). */
  priorityMonitor?: boolean;
  /** Absent: `all-sites`. */
  start?: (typeof START_MODES)[number];
  /** Both are in every call, members or none. A call always waits for the critical ones. */
  criticalSites?: SiteId[];
  requestedSites?: SiteId[];
  /** Absent: `never`. */
  interrupt?: (typeof INTERRUPT_MODES)[number];
  /** Absent: what the caller asks for, if the sites can. */
  codec?: (typeof GROUP_CODECS)[number];
  /** Its calls go to the channels that are set aside for servicing. */
  serviceMode?: boolean;
  /** Its speech is kept. */
  record?: boolean;
  /** The only radios that may call or talk on it, but for an emergency. Absent: all its members. */
  talkers?: UnitId[];
  members?: GroupId[];
  /** Absent: `wait`. */
  joins?: (typeof JOINING_MODES)[number];
}

/** An emergency that nobody has acknowledged. With no `status`, it was a call. */
export interface Alarm {
  sinceMs: number;
  site: SiteId;
  group?: GroupId;
  status?: number;
}

/** A radio's request to be told when a busy radio, or group, is free. */
export interface CallBack {
  callee?: UnitId;
  group?: GroupId;
  sinceMs: number;
  /** The other party was free while the radio itself was not. */
  suspended: boolean;
  recalledAtMs?: number;
}

/** What must outlive any leader. It has its own time, so that a registration cannot undo it. */
export interface RadioNotes {
  atMs: number;
  alarm?: Alarm;
  /** When the alarm was last raised, plus one once it is acknowledged. So no other note can undo it. */
  alarmAtMs?: number;
  callBacks: CallBack[];
  /** The ID is lent to this radio of a partner system. A `visiting` one has registered here, with `group`. */
  guest?: { unit: UnitId; group?: GroupId; visiting: boolean };
}

/** Where a radio is. Copies of the register converge because the record with the later `atMs` always wins. */
export interface VisitorRecord {
  unit: UnitId;
  /** Absent: the radio has deregistered. */
  site?: SiteId;
  group?: GroupId;
  atMs: number;
  /** An order that the radio has yet to acknowledge. It is given again each time the radio registers. */
  pendingOrder?: RemoteOrder;
  /** When the last order was given, plus one once it is done with. So neither an order nor a move can undo the other. */
  orderAtMs?: number;
  /** It said, when it registered, that it can use full-rate speech. */
  fullRate?: boolean;
  notes?: RadioNotes;
}

/** The home register, whole (`replace`) or as what changed since the previous revision. */
export interface HomeUpdate {
  revision: number;
  replace: boolean;
  units: UnitRecord[];
  groups: GroupRecord[];
  removedUnits: UnitId[];
  removedGroups: GroupId[];
}

export interface RegisterUpdate {
  home?: HomeUpdate;
  /** Merged into what the receiver holds. */
  visitors: VisitorRecord[];
}
