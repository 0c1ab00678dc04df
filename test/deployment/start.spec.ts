/** Builds the image's files, and starts the services from them as the compose file and the chart would. */
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startKafka, startPostgres, startRedis } from '@talkpath/local-cluster';
import { Authority } from '@talkpath/pki';
import { describeWithCheckers } from '../support/checkers';
import { scratchFolder } from '../support/cli';
import { ROOT } from '../support/needs';
import { query } from '../support/postgres';
import { describeWithCluster } from '../support/servers';
import { type Pod, portOf, Release } from './support/chart';
import { COMPOSE, TALKPATH_SERVICES } from './support/compose';
import { eventually } from './support/eventually';
import { buildImage, type Image, NODE, octetsIn } from './support/image';
import { composeContainer, type Objects, podContainer } from './support/containers';
import { LoopbackHost } from './support/loopback-host';

jest.setTimeout(600_000);

const portIn = (address: string) => Number(/:(\d+)(?:[/?]|$)/.exec(address)?.[1]);
const allEnded = (names: string[]) => Object.fromEntries(names.map((name) => [name, 0]));

/** A service is ready without Kafka or Redis, and a site without the core, so readiness alone proves little. */
async function expectOneWorkingZone(host: LoopbackHost, names: string[]): Promise<void> {
  const urls = await Promise.all(
    names.map((name) => host.mapAddresses('http://127.0.0.1:9464/metrics', name)),
  );
  const look = async () => {
    const text = (await Promise.all(urls.map(async (url) => (await fetch(url)).text()))).join('\n');
    const values = (metric: string) =>
      [...text.matchAll(new RegExp(`^talkpath_${metric}(?:\\{.*\\})? (\\S+)$`, 'gm'))].map((match) =>
        Number(match[1]),
      );
    return {
      leaders: values('leader').sort(),
      redis: [...new Set(values('live_state_up'))],
      linked: [...new Set(values('site_linked'))],
      relays: values('site_relays_up'),
      upToDate: values('site_revision').map((revision) => revision === values('plan_revision')[0]),
      spooled: [...new Set(values('spool_records'))],
      consuming: values('consumer_lag_records').length > 0,
    };
  };
  const working = {
    leaders: [0, 1],
    redis: [1],
    linked: [1],
    relays: [2, 2, 2],
    upToDate: [true, true, true],
    spooled: [0],
    consuming: true,
  };
  await eventually(async () => expect(await look()).toEqual(working));
}

describeWithCluster('deployment', () => {
  describeWithCheckers(['node', 'helm'], 'from the image', () => {
    const scratch = scratchFolder();
    const stops: (() => Promise<unknown>)[] = [];
    let image: Image;

    async function kept<Server extends { stop(): Promise<void> }>(
      starting: Promise<Server>,
    ): Promise<Server> {
      const server = await starting;
      stops.push(() => server.stop());
      return server;
    }

    function hostIn(folder: string): LoopbackHost {
      mkdirSync(folder, { recursive: true });
      const host = new LoopbackHost(image, folder);
      stops.push(() => host.signalAll('SIGKILL'));
      return host;
    }

    beforeAll(async () => {
      chmodSync(scratch, 0o755);
      image = await buildImage(join(scratch, 'image'));
    });
    afterEach(async () => {
      for (const stop of stops.splice(0).reverse()) await stop();
    });

    it('is small, is not root, and has the Node that it names', async () => {
      const major = /^v(\d+)/.exec(
        execFileSync(join(image.root, NODE), ['--version'], { encoding: 'utf8' }),
      )?.[1];
      expect(image).toMatchObject({ base: `node:${major}-slim`, user: { uid: 1000 } });
      expect(octetsIn(join(image.root, image.workDir))).toBeLessThan(150e6);
      const help = await hostIn(scratch).runToEnd({ name: 'help', args: image.cmd, env: {}, mounts: {} });
      expect(help).toContain('Usage: talkpath');
    });

    it("keeps the drivers' native modules", () => {
      const script = "console.log(require('koffi').sizeof('int32_t'), typeof require('zeromq').Push)";
      const options = { cwd: join(image.root, image.workDir), encoding: 'utf8' } as const;
      expect(execFileSync(join(image.root, NODE), ['-e', script], options)).toBe('4 function\n');
    });

    it('starts as docker-compose.yml says', async () => {
      const folder = join(scratch, 'compose');
      const host = hostIn(folder);
      const project = join(folder, 'project');
      for (const path of ['deploy/compose-setup.sh', 'examples']) {
        cpSync(join(ROOT, path), join(project, path), { recursive: true });
      }
      const secret = (name: string) => join(project, COMPOSE.secrets[name].file);
      const containerOf = (name: string) => composeContainer(host, project, name);

      const secrets = join(project, 'deploy/secrets');
      const contents = () =>
        readdirSync(secrets, { recursive: true, withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'));
      await host.runToEnd(containerOf('setup'), true);
      const first = contents();
      await host.runToEnd(containerOf('setup'), true);
      expect(contents()).toEqual(first);
      expect(readFileSync(secret('grafana-password'), 'utf8')).toMatch(/^[0-9a-f]{48}$/);
      expect(statSync(secrets).mode & 0o777).toBe(0o700);
      // A bind mount passes by the folders above its source, and a plain process cannot.
      for (const path of [secrets, join(secrets, 'ca')]) chmodSync(path, 0o711);

      // Each server gets the password, and Postgres the user and database, that its image would give it.
      const dataDir = join(folder, 'servers');
      mkdirSync(join(dataDir, 'redis'), { recursive: true });
      writeFileSync(
        join(dataDir, 'redis/password'),
        readFileSync(secret('redis.conf'), 'utf8').replace('requirepass ', ''),
      );
      const [kafka, redis, postgres] = await Promise.all([
        kept(startKafka({ dataDir })),
        kept(startRedis({ dataDir })),
        kept(startPostgres({ dataDir })),
      ]);
      const { POSTGRES_USER: user, POSTGRES_DB: database } = COMPOSE.services.postgres.environment ?? {};
      const password = readFileSync(secret('postgres-password'), 'utf8');
      const existing = await query(postgres.url, `SELECT FROM pg_roles WHERE rolname = '${user}'`);
      await query(postgres.url, `CREATE DATABASE ${database}`);
      await query(
        postgres.url,
        `${existing.length ? 'ALTER' : 'CREATE'} ROLE ${user} SUPERUSER LOGIN PASSWORD '${password}'`,
      );

      const advertised = String(COMPOSE.services.kafka.environment?.KAFKA_ADVERTISED_LISTENERS);
      host.route(advertised.replace('PLAINTEXT://', ''), portIn(kafka.settings.brokers[0]));
      host.route('redis:6379', portIn(redis.settings.url));
      host.route('postgres:5432', portIn(postgres.url));
      for (const name of ['database-url', 'redis-url']) {
        writeFileSync(secret(name), await host.mapAddresses(readFileSync(secret(name), 'utf8')));
      }
      const containers = TALKPATH_SERVICES.map(containerOf);
      for (const { name, env } of containers) {
        const [, port] = /^0\.0\.0\.0:(\d+)$/.exec(env.TALKPATH_LISTEN ?? '') ?? [];
        if (port) host.route(`${name}:${port}`, await host.portOf(name, port));
      }

      await host.runToEnd(containerOf('provision'));
      for (const container of containers) await host.start(container);
      for (const container of containers) {
        const [, program, ...args] = COMPOSE.services[container.name].healthcheck?.test ?? [];
        await host.untilOk(container.name, /http:[^']+/.exec(args.join())?.[0] ?? '');
        await host.runToEnd({ ...container, entrypoint: [program], args });
      }
      await expectOneWorkingZone(host, TALKPATH_SERVICES);
      expect(await host.signalAll('SIGTERM')).toEqual(allEnded(TALKPATH_SERVICES));
    });

    it('starts as the chart says, with TLS and a password for every server', async () => {
      const folder = join(scratch, 'chart');
      const host = hostIn(folder);
      const release = new Release();
      const text = (file: string) => readFileSync(file, 'utf8');

      const authority = await Authority.create(join(folder, 'ca'));
      const serversCa = await Authority.create(join(folder, 'servers-ca'));
      const { files: tls } = await serversCa.issue({ role: 'server' }, { hosts: ['127.0.0.1'] });
      const dataDir = join(folder, 'servers');
      const [kafka, redis, postgres] = await Promise.all([
        kept(startKafka({ dataDir, tls })),
        kept(startRedis({ dataDir, tls })),
        kept(startPostgres({ dataDir, tls })),
      ]);

      // What docs/deployment.md has the operator make.
      const objects: Objects = {
        'talkpath-ca': { 'ca.crt': text(authority.caFile), 'ca.crl': text(authority.crlFile) },
        'servers-ca': { 'ca.crt': text(tls.caFile) },
        'talkpath-postgres': {
          url: postgres.url.replace(/sslrootcert=.*/, 'sslrootcert=/etc/talkpath/postgres-ca/ca.crt'),
        },
        'talkpath-redis': { url: redis.settings.url },
        'talkpath-kafka': {
          username: kafka.settings.username ?? '',
          password: kafka.settings.password ?? '',
        },
        ...Object.fromEntries(release.all('ConfigMap').map(({ metadata, data }) => [metadata.name, data])),
      };
      const roles = ['call-control', 'mobility', 'media-relay', 'admin', 'dispatch'] as const;
      for (const holder of [
        ...roles.map((role) => ({ role })),
        ...[1, 2, 3].map((site) => ({ role: 'site' as const, site })),
      ]) {
        const { name, files } = await authority.issue(holder);
        objects[`talkpath-${name}`] = { 'tls.crt': text(files.certFile), 'tls.key': text(files.keyFile) };
      }

      host.route('kafka.example.org:9093', portIn(kafka.settings.brokers[0]));
      for (const { address, pod, port } of release.routes)
        host.route(address, await host.portOf(pod.name, port));

      const containerOf = (pod: Pod) => podContainer(host, join(folder, 'pods'), objects, pod);

      // Kubernetes keeps no order, so the plan comes last, when every service is already running without one.
      const { pods, jobs } = release;
      const probe = async (kind: 'startupProbe' | 'livenessProbe' | 'readinessProbe') => {
        for (const pod of pods) {
          const { path, port } = pod.spec.containers[0][kind]?.httpGet ?? { path: '', port: kind };
          await host.untilOk(pod.name, `http://127.0.0.1:${portOf(pod, port)}${path}`);
        }
      };
      for (const pod of pods) await host.start(containerOf(pod));
      await probe('startupProbe');
      await host.runToEnd(containerOf(jobs[0]));
      await probe('readinessProbe');
      await probe('livenessProbe');
      const names = pods.map(({ name }) => name);
      await expectOneWorkingZone(host, names);
      expect(await host.signalAll('SIGTERM')).toEqual(allEnded(names));
    });
  });
});
