import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { LiveKind, Named, Parties } from '@talkpath/live-view';
import { MobilityClient } from '@talkpath/mobility-client';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import type { Network } from '@talkpath/system-plan';
import {
  ALL_GROUPS,
  type CallStatus,
  type GroupId,
  isTelephoneCall,
  Registers,
  type SiteId,
  type UnitId,
} from '@talkpath/trunking';
import { Subject } from 'rxjs';
import type { AdminOptions } from '../options';

export type PartyIds = Omit<CallStatus, 'phase' | 'startedAtMs' | 'legs'> & { broadcast?: boolean };

function kindOf({ unit, caller = unit, callee, group, broadcast }: PartyIds): LiveKind {
  if (callee !== undefined) return isTelephoneCall({ unit: caller, callee }) ? 'telephone' : 'individual';
  return group === ALL_GROUPS ? 'system' : broadcast ? 'broadcast' : 'group';
}

/** The network and the names in the home register, as mobility has them. */
@Injectable()
export class Directory implements OnModuleInit, OnModuleDestroy {
  readonly changes = new Subject<void>();
  readonly regrouped = new Subject<void>();
  readonly registers = new Registers();
  network: Network | undefined;
  up = false;
  private siteNames = new Map<SiteId, string>();
  private client: MobilityClient | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: AdminOptions,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.client = new MobilityClient(this.options.mobility);
    this.client.watch({
      onUpdate: ({ home, network, visitors }) => {
        this.registers.apply({ home, visitors });
        if (!home) return;
        this.network = network ?? this.network;
        this.siteNames = new Map(this.network?.sites.map(({ code, name }) => [code, name]));
        this.changes.next();
        if (home.groups.length + home.removedGroups.length > 0) this.regrouped.next();
      },
      onUp: () => this.setUp(true),
      onDown: (error) => {
        this.logger.warn({ reason: error.message }, 'Lost the link to mobility');
        this.setUp(false);
      },
    });
  }

  onModuleDestroy(): void {
    this.client?.close();
  }

  site(id: SiteId): Named {
    return { id, name: this.siteNames.get(id) ?? '' };
  }

  parties(ids: PartyIds): Parties {
    const { callId, unit, caller = unit, callee, group, site, emergency, data = false } = ids;
    return {
      callId,
      kind: kindOf(ids),
      data,
      unit: this.unit(unit),
      other: callee === undefined ? undefined : this.unit(unit === callee ? caller : callee),
      group: this.group(group),
      site: this.site(site),
      emergency,
    };
  }

  group(id: GroupId): Named {
    return { id, name: this.registers.groups.get(id)?.alias ?? '' };
  }

  unit(id: UnitId): Named {
    return { id, name: this.registers.units.get(id)?.alias ?? '' };
  }

  private setUp(up: boolean): void {
    this.up = up;
    this.changes.next();
  }
}
