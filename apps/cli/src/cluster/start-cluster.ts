import { join, resolve } from 'node:path';
import { provision } from '@talkpath/admin';
import {
  freeAddress,
  type LocalKafka,
  type LocalPostgres,
  type LocalRedis,
  type LocalServer,
  type LocalServerOptions,
  startKafka,
  startPostgres,
  startRedis,
} from '@talkpath/local-cluster';
import { type Authority, type Holder, watchIdentity } from '@talkpath/pki';
import type { Identity } from '@talkpath/platform';
import { type SystemPlan, zonesOf } from '@talkpath/system-plan';
import { storedPlan } from '../up/starting-plan';
import { Backhaul } from './backhaul';
import { openCertificates } from './certificates';
import { layOut } from './layout';
import { Member } from './member';

/** Each is a process with a modem for every channel. */
const MAX_SITES = 32;
/** Each is six more processes. */
const MAX_ZONES = 4;

export interface ClusterOptions {
  dataDir: string;
  plan: SystemPlan;
  /** `plan` is provisioned only if the database has none. */
  keepStoredPlan?: boolean;
  /** The `host:port` of simulated air. */
  air?: string;
  /** The site that `isolate` can cut off. Its traffic crosses this thread, so keep the thread free. */
  routeSite?: number;
  /** Lets `setSplit` part the zones. What passes between them crosses this thread too. */
  routeZones?: boolean;
  /** The caller plays the sites itself. */
  noGateways?: boolean;
  /** Only what a call needs: one replica of each central service, and no dispatch or admin. */
  lean?: boolean;
  /** Of admin-1's page. Any that is free by default. */
  httpPort?: number;
  /** The script that is the `talkpath` command; by default, the bundle that this code is in. */
  program?: string;
  /** Gives up starting. */
  signal?: AbortSignal;
  onProgress?: (step: string) => void;
  /** A process has ended that was not stopped, killed or signalled through this API. */
  onFailure?: (error: Error) => void;
}

export interface Cluster {
  plan: SystemPlan;
  /** `call-control-1` and `-2`, the same for `mobility`, `media-relay` and `admin`, `dispatch-1`, and `site-N`. Past the first zone, `zone-2-mobility-1` and so on. */
  members: Member[];
  /** Throws if there is none of that name. */
  member(name: string): Member;
  kafka: LocalKafka;
  redis: LocalRedis;
  postgres: LocalPostgres;
  databaseUrl: string;
  /** Of the plan, as it was provisioned at the start. */
  revision: number;
  /** Has the admin role; give it to `createClient` or `setProcessIdentity`. */
  identity: Identity;
  authority: Authority;
  /** With a certificate of its own, which is read only once. */
  identityOf(name: string, holder: Holder): Promise<Identity>;
  /** A silent partition: nothing passes between the site and call control, the relays or Kafka. */
  isolate(site: number): void;
  heal(site: number): void;
  /** The same between the zones. Each keeps Kafka, Redis and Postgres. */
  setSplit(split: boolean): void;
  /** Safe to repeat. */
  close(): Promise<void>;
}

/** The whole system as real processes on loopback, under TLS. Resolves when every member is ready. */
export async function startCluster(options: ClusterOptions): Promise<Cluster> {
  const undoSteps: (() => unknown)[] = [];
  let closing: Promise<void> | undefined;
  const close = () =>
    (closing ??= (async () => {
      const faults: unknown[] = [];
      for (const undo of undoSteps.reverse())
        await Promise.resolve()
          .then(undo)
          .catch((error) => faults.push(error));
      if (faults.length > 0) throw faults[0];
    })());
  try {
    return { ...(await assemble(options, undoSteps)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function assemble(
  options: ClusterOptions,
  undoSteps: (() => unknown)[],
): Promise<Omit<Cluster, 'close'>> {
  const { routeSite, routeZones, program = __filename, signal, onProgress, onFailure } = options;
  const dataDir = resolve(options.dataDir);
  const step = (name: string) => {
    signal?.throwIfAborted();
    onProgress?.(name);
  };
  const certificates = await openCertificates(join(dataDir, 'ca'));
  const server = async <S extends LocalServer>(
    name: string,
    start: (options: LocalServerOptions) => Promise<S>,
  ) => {
    step(name);
    const tls = await certificates.ensure(name.toLowerCase(), { role: 'server' });
    const started = await start({ dataDir, tls, onFailure });
    undoSteps.push(() => started.stop());
    return started;
  };

  // First, because it refuses a data folder that another cluster is using.
  const postgres = await server('Postgres', startPostgres);
  const databaseUrl = postgres.url;
  const plan = (options.keepStoredPlan && (await storedPlan(databaseUrl))) || options.plan;
  const sites = plan.network.sites.map(({ code }) => code);
  if (sites.length > MAX_SITES && !options.noGateways) {
    throw new Error(`A local cluster runs at most ${MAX_SITES} sites, and the plan has ${sites.length}`);
  }
  const zones = zonesOf(plan.network).length;
  if (zones > MAX_ZONES)
    throw new Error(`A local cluster runs at most ${MAX_ZONES} zones, and the plan has ${zones}`);
  if (routeSite !== undefined && !sites.includes(routeSite))
    throw new Error(`The plan has no site ${routeSite}`);
  const revision = await provision(databaseUrl, plan);

  const backhaul = new Backhaul();
  const routed =
    routeSite === undefined ? undefined : { site: routeSite, backhaul, broker: await freeAddress() };
  const redis = await server('Redis', startRedis);
  const kafka = await server('Kafka', (given) =>
    startKafka({ ...given, proxies: routed && [routed.broker] }),
  );
  const interzone = routeZones ? new Backhaul() : undefined;
  undoSteps.push(
    () => backhaul.close(),
    () => interzone?.close(),
  );
  if (routed) await backhaul.carry('tcp', kafka.proxyTargets[0], routed.broker);

  const { air, httpPort, noGateways, lean } = options;
  const stages = await layOut({
    network: plan.network,
    interzone,
    databaseUrl,
    kafka: kafka.settings,
    redis: redis.settings,
    air,
    httpPort,
    routed,
    noGateways,
    lean,
  });
  const members: Member[] = [];
  for (const places of stages.filter(({ length }) => length > 0)) {
    const stage: Member[] = [];
    for (const { holder, ...place } of places) {
      const tls = await certificates.ensure(place.name, holder);
      stage.push(new Member({ ...place, program, dataDir, tls, opsListen: await freeAddress(), onFailure }));
    }
    step(stage.map(({ name }) => name).join(', '));
    const stop = () => Promise.all(stage.map((member) => member.stop()));
    undoSteps.push(stop);
    const abort = () => void stop();
    signal?.addEventListener('abort', abort);
    await Promise.all(stage.map((member) => member.restart()));
    signal?.removeEventListener('abort', abort);
    members.push(...stage);
  }

  const client = await watchIdentity(await certificates.ensure('client', { role: 'admin' }));
  undoSteps.push(() => client.close());
  const setCut = (cut: boolean) => (site: number) => {
    if (site !== routeSite)
      throw new Error(`To isolate site ${site}, start the cluster with routeSite: ${site}`);
    backhaul.setCut(cut);
  };
  return {
    plan,
    members,
    member(name) {
      const found = members.find((member) => member.name === name);
      if (!found) throw new Error(`The cluster has no member ${name}`);
      return found;
    },
    kafka,
    redis,
    postgres,
    databaseUrl,
    revision,
    identity: client.identity,
    async identityOf(name, holder) {
      const watched = await watchIdentity(await certificates.ensure(name, holder));
      watched.close();
      return watched.identity;
    },
    authority: certificates.authority,
    isolate: setCut(true),
    heal: setCut(false),
    setSplit(split) {
      if (!interzone) throw new Error('To split the zones, start the cluster with routeZones');
      interzone.setCut(split);
    },
  };
}
