import { isDeepStrictEqual } from 'node:util';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type { ConsoleMessage, Ringing } from '@talkpath/console-site';
import { api } from '@talkpath/proto';
import type { SiteMode } from '@talkpath/site-link';
import { zonesOf } from '@talkpath/system-plan';
import {
  ALL_GROUPS,
  audienceOf,
  type GroupId,
  isConsoleSite,
  NETWORK_UNIT,
  type SiteId,
  type UnitId,
  type VisitorRecord,
  type ZoneId,
} from '@talkpath/trunking';
import { ConsoleHost } from '../zone/console-host';
import { Directory, placeOf } from '../zone/directory';
import { ZoneFeed } from '../zone/zone-feed';
import { CallBoard } from './call-board';
import { changeOf, groupOf, messageOf } from './changes';
import { type Entry, Journal } from './journal';
import { Shelf } from './shelf';

const KEPT_MESSAGES = 100;
/** A radio sends a message again when it has not heard the answer. */
const REPEAT_MS = 2_000;

const { Topic, SiteState } = api;
const SITE_STATES: Record<SiteMode, api.SiteState> = {
  'wide-area': SiteState.WIDE_AREA,
  'site-trunking': SiteState.SITE_TRUNKING,
  failsoft: SiteState.FAILSOFT,
  off: SiteState.OFF,
};

/** Everything that can be watched: as it stands, and as a journal of changes. */
@Injectable()
export class Board implements OnModuleInit {
  readonly journal = new Journal();
  readonly callBoard: CallBoard;
  readonly emergencies = new Shelf<UnitId, api.Emergency>(this.journal, (emergency) => ({
    topic: Topic.EMERGENCIES,
    change: changeOf({ emergency }),
    groups: emergency.group === undefined ? undefined : [emergency.group],
  }));
  readonly phonePatches = new Shelf<string, api.PhonePatch>(this.journal, (phonePatch) => ({
    topic: Topic.PHONE_PATCHES,
    change: changeOf({ phonePatch }),
    groups: [phonePatch.to?.group],
  }));
  private readonly sites = new Shelf<SiteId, api.Site>(this.journal, (site) => ({
    topic: Topic.SITES,
    change: changeOf({ site }),
  }));
  private readonly groups = new Shelf<GroupId, api.Group>(this.journal, (group) => ({
    topic: Topic.GROUPS,
    change: changeOf({ group }),
  }));
  private readonly ringing = new Shelf<UnitId, api.IncomingCall>(this.journal, (incomingCall) => ({
    topic: Topic.CALLS,
    change: changeOf({ incomingCall }),
    parties: [incomingCall.callee],
    secret: true,
  }));
  private messages: { delivery: ConsoleMessage; atMs: number; entry: Entry }[] = [];

  constructor(
    @Inject(ConsoleHost) private readonly host: ConsoleHost,
    @Inject(Directory) private readonly directory: Directory,
    @Inject(ZoneFeed) private readonly feed: ZoneFeed,
  ) {
    this.callBoard = new CallBoard(this.journal, directory);
  }

  get staleZones(): ZoneId[] {
    const { network } = this.directory;
    const heard = this.feed.current.map(({ zone }) => zone);
    return network ? zonesOf(network).filter((zone) => !heard.includes(zone)) : [];
  }

  onModuleInit(): void {
    this.feed.views.subscribe((view) => {
      this.callBoard.follow(view);
      this.listEmergencies();
      this.listSites();
    });
    this.directory.replanned.subscribe(() => {
      this.listGroups();
      this.listSites();
    });
    this.directory.registers.onVisitor = (record, previous) => {
      if (!isDeepStrictEqual(placeOf(record), placeOf(previous)))
        this.journal.add(this.affiliation(record, previous));
    };
    this.host.messages.subscribe((delivery) => this.addMessage(delivery));
    this.host.ringing.subscribe((call) => this.ring(call));
  }

  snapshot(topic: api.Topic): Entry[] {
    switch (topic) {
      case Topic.CALLS:
        return [...this.callBoard.calls.snapshot(), ...this.ringing.snapshot()];
      case Topic.TRANSMISSIONS:
        return this.callBoard.transmissions.snapshot();
      case Topic.AFFILIATIONS:
        return [...this.directory.registers.visitors.values()]
          .filter((record) => placeOf(record).site !== undefined)
          .map((record) => this.affiliation(record));
      case Topic.SITES:
        return this.sites.snapshot();
      case Topic.EMERGENCIES:
        return this.emergencies.snapshot();
      case Topic.MESSAGES:
        return this.messages.map(({ entry }) => entry);
      case Topic.PHONE_PATCHES:
        return this.phonePatches.snapshot();
      case Topic.GROUPS:
        return this.groups.snapshot();
      default:
        return [];
    }
  }

  /** Call when a marker has been set. */
  listGroups(): void {
    const marked = new Set(this.host.site.markers.groups);
    const listed = [...this.directory.registers.groups.values()].filter(
      ({ id, members }) => members ?? marked.has(id),
    );
    this.groups.replace(
      new Map(listed.map((record) => [record.id, groupOf(record, marked.has(record.id))])),
      {
        joining: api.Joining.UNSPECIFIED,
        members: [],
        marker: false,
      },
    );
  }

  /** Each zone lists every alarm that it knows of, and zones that are cut apart know of different ones. */
  private listEmergencies(): void {
    const alarms = this.feed.current.flatMap(({ status }) => status.alarms);
    const listed = alarms.map(({ unit, site, group, status, sinceMs }): [UnitId, api.Emergency] => [
      unit,
      {
        unit,
        unitAlias: this.directory.aliasOf(unit),
        active: true,
        site,
        group,
        status,
        startTime: new Date(sinceMs),
      },
    ]);
    this.emergencies.replace(new Map(listed), { active: false });
  }

  private listSites(): void {
    const { current } = this.feed;
    const modes = new Map(
      current.flatMap(({ health }) => health.map(({ site, mode }) => [site, mode] as const)),
    );
    const loads = new Map(
      current.flatMap(({ status }) => status.sites.map((load) => [load.site, load] as const)),
    );
    const listed = this.directory.network?.sites.map(({ code: site, name, zone }): [SiteId, api.Site] => {
      const last = current.some((view) => view.zone === zone) ? undefined : this.sites.get(site);
      const mode = modes.get(site);
      const { channels = [], freeChannels = [], radios = 0 } = loads.get(site) ?? {};
      const state = mode ? SITE_STATES[mode] : SiteState.UNREACHABLE;
      return [
        site,
        last ?? {
          site,
          name,
          zone,
          state,
          channels: channels.length,
          freeChannels: freeChannels.length,
          radios,
        },
      ];
    });
    this.sites.replace(new Map(listed), { state: SiteState.REMOVED });
  }

  private affiliation(record: VisitorRecord, previous?: VisitorRecord): Entry {
    const affiliation = {
      unit: record.unit,
      unitAlias: this.directory.aliasOf(record.unit),
      ...placeOf(record),
    };
    return {
      topic: Topic.AFFILIATIONS,
      change: changeOf({ affiliation }),
      groups: [record.group, previous?.group],
    };
  }

  private addMessage(delivery: ConsoleMessage): void {
    const { registers } = this.directory;
    const { from, unit, group } = delivery;
    const atMs = Date.now();
    const byRadio = from !== NETWORK_UNIT && !isConsoleSite(registers.siteOf(from) ?? 0);
    const repeats = (old: (typeof this.messages)[number]) =>
      atMs - old.atMs < REPEAT_MS && isDeepStrictEqual(old.delivery, delivery);
    if (byRadio && this.messages.some(repeats)) return;
    const parties = unit === undefined ? [from] : [from, unit];
    const groups =
      group === undefined
        ? parties.map((party) => registers.visitors.get(party)?.group)
        : audienceOf(registers, group);
    const entry = {
      topic: Topic.MESSAGES,
      change: changeOf({ message: messageOf(delivery, this.directory.aliasOf(from), new Date(atMs)) }),
      groups: group === ALL_GROUPS ? undefined : groups,
      parties,
    };
    this.messages = [...this.messages.slice(1 - KEPT_MESSAGES), { delivery, atMs, entry }];
    this.journal.add(entry);
  }

  private ring(call: Ringing): void {
    if (call.ringing)
      this.ringing.put(call.callee, { ...call, callerAlias: this.directory.aliasOf(call.caller) });
    else this.ringing.remove(call.callee, { ringing: false });
  }
}
