import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { mkdtempSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '@talkpath/dsp';
import { createClient, type Identity } from '@talkpath/platform';
import { convert, wire } from '@talkpath/proto';
import {
  DEFAULT_RECORD,
  groupId,
  type SiteId,
  unitId,
  type VisitorRecord,
  type ZoneStatus,
} from '@talkpath/trunking';
import { shortenPauses } from '@talkpath/tuning';
import type { Member } from '../../cluster/member';
import { type Cluster, startCluster } from '../../cluster/start-cluster';
import { Lifetime } from '../../up/lifetime';
import { type Answers, shuffled } from './open-loop';
import { StandIn } from './stand-in';
import type { StandInAir } from './stand-in-air';
import { type BenchSystem, benchSystem, type Radio } from './system';
import { metricOf } from './usage';

/** For hundreds of sites to link, or a backlog to clear, on a machine that is busy. */
const PATIENCE_MS = 60_000;

export const progress = (text: string) => void process.stderr.write(`${text}\n`);

/** Runs a benchmark with a folder of its own, and stops all that it started, however it ends. */
export async function inScratchFolder<Result>(
  measure: (lifetime: Lifetime, dataDir: string) => Promise<Result>,
): Promise<Result> {
  if (process.platform !== 'linux') throw new Error('This benchmark reads /proc, so it needs Linux');
  shortenPauses('registers');
  const dataDir = mkdtempSync(join(tmpdir(), 'talkpath-bench-'));
  let result: Result | undefined;
  await Lifetime.run(async (lifetime) => {
    lifetime.own({ close: () => rmSync(dataDir, { recursive: true, force: true }) });
    result = await measure(lifetime, dataDir);
    lifetime.end();
  });
  if (result === undefined) throw new Error('The benchmark was interrupted');
  return result;
}

export interface BenchZoneOptions {
  sites: number;
  /** With standbys, dispatch and admin. */
  whole?: boolean;
}

interface LinkOptions {
  /** If false, the sites report no radio. */
  registered?: boolean;
  speech?: boolean;
  /** Only for a few sites: the engines of hundreds would swamp this one thread, where each gateway has its own. */
  trunkAlone?: boolean;
}

/** A real cluster, and stand-ins for its sites. */
export class BenchZone {
  readonly random = new Random(1);
  readonly standIns = new Map<SiteId, StandIn>();
  private readonly sockets = new Set<Socket>();
  private turn = 0;
  private readonly order: Radio[][];

  private constructor(
    readonly lifetime: Lifetime,
    readonly system: BenchSystem,
    readonly cluster: Cluster,
    /** Of each site, in order. */
    readonly identities: Identity[],
  ) {
    this.order = shuffled(system.groups, this.random);
  }

  static async start(
    lifetime: Lifetime,
    dataDir: string,
    { sites, whole }: BenchZoneOptions,
  ): Promise<BenchZone> {
    const system = benchSystem(sites);
    const cluster = await startCluster({
      dataDir,
      plan: system.plan,
      noGateways: true,
      lean: !whole,
      onProgress: (step) => progress(`Starting ${step}`),
      onFailure: lifetime.fail,
    });
    lifetime.own(cluster);
    const identities = [];
    for (const { code: site } of system.plan.network.sites)
      identities.push(await cluster.identityOf(`site-${site}`, { role: 'site', site }));
    const zone = new BenchZone(lifetime, system, cluster, identities);
    lifetime.own({ close: () => zone.standIns.forEach((standIn) => standIn.close()) });
    return zone;
  }

  replicas(service: Member['service']): Member[] {
    return this.cluster.members.filter((member) => member.service === service);
  }

  /** Between the sites and the first call-control, above TCP. */
  get linkOctets(): { up: number; down: number } {
    const total = (way: 'bytesWritten' | 'bytesRead') =>
      [...this.sockets].reduce((sum, socket) => sum + socket[way], 0);
    return { up: total('bytesWritten'), down: total('bytesRead') };
  }

  /** Links every site. */
  async link({ registered = true, speech, trunkAlone }: LinkOptions = {}): Promise<void> {
    const { cluster } = this;
    const { network } = cluster.plan;
    progress(`Linking ${network.sites.length} sites`);
    const callControl = this.replicas('call-control').map(({ address = '' }) => address);
    // gRPC hides its sockets, and only they know what TLS and HTTP/2 add.
    const keep = (opened: unknown) => {
      const { socket } = opened as { socket: Socket };
      socket.once(
        'connect',
        () => callControl[0].endsWith(`:${socket.remotePort}`) && this.sockets.add(socket),
      );
    };
    subscribe('net.client.socket', keep);
    const { revision } = cluster;
    const anyone = { alias: '', enabled: true, barred: [] };
    // One record stands for them all.
    const home = trunkAlone && {
      ...{ revision, replace: true, removedUnits: [], removedGroups: [] },
      units: [{ ...anyone, id: unitId(DEFAULT_RECORD) }],
      groups: [{ ...anyone, id: groupId(DEFAULT_RECORD) }],
    };
    const visitorsAt = network.sites.map((): VisitorRecord[] => []);
    for (const radio of registered ? this.system.radios : [])
      visitorsAt[radio.site - 1].push({ atMs: Date.now(), ...radio });
    for (const [at, own] of network.sites.entries()) {
      const site = own.code;
      const stored = {
        network: { ...network, sites: [own] },
        visitors: visitorsAt[at],
        ...(home && { home }),
      };
      this.standIns.set(
        site,
        new StandIn({ site, identity: this.identities[at], callControl, stored, revision, speech }),
      );
      // Apart, so that their heartbeats are out of step, as those of real sites are.
      await this.pause(1 + 10 * this.random.next());
    }
    await this.settle().finally(() => unsubscribe('net.client.socket', keep));
  }

  /** Waits until every site is served, and the services have passed their events to Kafka. */
  async settle(): Promise<void> {
    const producers = [...this.replicas('call-control'), ...this.replicas('mobility')];
    const spooled = () => Promise.all(producers.map((member) => metricOf(member, 'talkpath_spool_records')));
    await this.lifetime.until(
      'the sites to link and the events to reach Kafka',
      async () => {
        await this.pause(250);
        return [...this.standIns.values()].every(({ served }) => served) && !(await spooled()).some(Boolean);
      },
      PATIENCE_MS,
    );
  }

  airAt(site: SiteId): StandInAir {
    const standIn = this.standIns.get(site);
    if (!standIn) throw new Error(`Site ${site} has no stand-in`);
    return standIn.air;
  }

  /** The groups take turns, so that a request finds its group idle and needs channels of its own. */
  nextCaller(): Radio {
    const members = this.order[this.turn % this.order.length];
    return members[(this.turn + Math.floor(this.turn++ / this.order.length)) % members.length];
  }

  call(answers: Answers, dueMs: number, emergency = false): void {
    const radio = this.nextCaller();
    this.airAt(radio.site).call(radio, emergency, answers.expect(dueMs));
  }

  sum(count: 'busyChannels' | 'openRequests' | 'doubleGrants' | 'fallbacks'): number {
    return [...this.standIns.values()].reduce((sum, { air }) => sum + air[count], 0);
  }

  /** Waits until the last call has ended, but no longer than a request may be queued. */
  async drain(): Promise<void> {
    const untilMs = performance.now() + this.cluster.plan.network.timers.queueMs + 5_000;
    while (this.sum('busyChannels') + this.sum('openRequests') > 0 && performance.now() < untilMs)
      await this.pause(100);
  }

  async pause(forMs: number): Promise<void> {
    for (let leftMs = forMs; leftMs > 0; leftMs -= 250) {
      await new Promise((resolve) => setTimeout(resolve, Math.min(leftMs, 250)));
      this.lifetime.check();
    }
  }

  async leader(): Promise<Member> {
    const members = this.replicas('call-control');
    let leading: number[] = [];
    await this.lifetime.until('one call-control to lead', async () => {
      leading = await Promise.all(members.map((member) => metricOf(member, 'talkpath_leader')));
      return leading.filter(Boolean).length === 1;
    });
    return members[leading.indexOf(1)];
  }

  /** The leader's own account. */
  async status(): Promise<ZoneStatus> {
    const { address = '' } = await this.leader();
    const client = createClient(wire.ZoneServiceClient, address, this.cluster.identity);
    try {
      const view = await new Promise<wire.WatchZoneResponse>((resolve, reject) =>
        client
          .watchZone({}, { deadline: Date.now() + 30_000 })
          .on('data', resolve)
          .on('error', reject),
      );
      return convert.zoneView.fromWire(view).status;
    } finally {
      client.close();
    }
  }

  /** Channels that are still taken, in the eyes of the leader or of their sites. Ask after `drain`. */
  async leakedChannels(): Promise<number> {
    await this.pause(500);
    const { sites } = await this.status();
    const taken = sites.reduce((sum, site) => sum + site.channels.length - site.freeChannels.length, 0);
    return Math.max(taken, this.sum('busyChannels'));
  }
}
