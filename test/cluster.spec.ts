import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, TALKPATH, talkpath } from './support/cli';
import { describeWithCluster, KAFKA_START_MS } from './support/servers';
import { until } from './support/until';

const folder = scratchFolder();
const env = { ...process.env, TALKPATH_DATA_DIR: folder, TALKPATH_HTTP_PORT: '0' };
const plan = {
  system: { code: 77 },
  sites: [1, 2].map((code) => ({ code, controlChannel: 10 * code, trafficChannels: [10 * code + 1] })),
  units: [{ id: '1-3' }],
  groups: [{ id: 200 }],
};

describeWithCluster('talkpath cluster', () => {
  const command = ['cluster', '--config', join(folder, 'system.yaml')];
  let child: ChildProcessWithoutNullStreams;
  let exited: Promise<unknown>;
  let output = '';
  const members = new Map<string, { pid: number; address?: string; opsUrl: string }>();

  beforeAll(async () => {
    writeFileSync(command[2], JSON.stringify(plan));
    child = spawn(process.execPath, [TALKPATH, ...command], { env });
    exited = once(child, 'exit');
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
    await until(() => output.includes('is ready at') || child.exitCode !== null, KAFKA_START_MS);
    for (const [, name, pid, address, opsUrl] of output.matchAll(
      /^ {2}(\S+) +(\d+) +(\S+ +)?(http:\S+)$/gm,
    )) {
      members.set(name, { pid: Number(pid), address: address?.trim(), opsUrl });
    }
    if (members.size === 0) throw new Error(output);
  }, KAFKA_START_MS);
  afterAll(() => (child.kill(), exited));

  async function metric(member: string, name: string, label = '') {
    const text = await (await fetch(`${members.get(member)!.opsUrl}/metrics`)).text();
    const line = text.split('\n').find((each) => each.startsWith(name) && each.includes(label));
    return Number(line?.split(' ').at(-1));
  }
  const inMode = async (site: string, mode: string) =>
    (await metric(site, 'talkpath_site_mode', `"${mode}"`)) === 1;
  const ca = (...args: string[]) => talkpath(['ca', ...args, '--dir', join(folder, 'cluster/ca')]).status;

  it('links every site to one leader', async () => {
    expect(members.size).toBe(11);
    await until(async () => (await inMode('site-1', 'wide-area')) && inMode('site-2', 'wide-area'));
    const leaders = [1, 2].map((replica) => metric(`call-control-${replica}`, 'talkpath_leader'));
    expect((await Promise.all(leaders)).sort()).toEqual([0, 1]);
    expect(await metric('media-relay-1', 'talkpath_relay_routes')).toBe(0);
  });

  it("takes an order for a radio with the client's certificate", () => {
    const { stdout } = talkpath(['radio', '1', 'stun', '--json'], {
      env: {
        TALKPATH_CALL_CONTROL: [1, 2]
          .map((replica) => members.get(`call-control-${replica}`)!.address)
          .join(),
        TALKPATH_TLS_CA_FILE: join(folder, 'cluster/ca/ca.crt'),
        TALKPATH_TLS_CERT_FILE: join(folder, 'cluster/ca/client/tls.crt'),
        TALKPATH_TLS_KEY_FILE: join(folder, 'cluster/ca/client/tls.key'),
      },
    });
    expect(JSON.parse(stdout)).toEqual({ unit: 1, order: 'stun', outcome: 'held' });
  });

  it('lets the commands find its database, which takes only TLS', () => {
    const { stdout, stderr } = talkpath(['radios', 'list', '--json'], { env });
    expect([stderr, JSON.parse(stdout).total]).toEqual(['', 3]);
  });

  it('refuses a second cluster on the same folder', () => {
    expect(talkpath(command, { env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Another Talkpath'),
    });
  });

  it('cuts a revoked site off from call control and the relays, until it has a new certificate', async () => {
    const strangers = () => metric('media-relay-1', 'talkpath_relay_packets_total', 'unknown-end');
    const before = await strangers();
    expect(ca('revoke', 'site-2')).toBe(0);
    await until(() => inMode('site-2', 'site-trunking'));
    await until(async () => (await strangers()) > before + 3);
    await until(() => inMode('site-1', 'wide-area'));
    expect(ca('issue', 'site', '2')).toBe(0);
    await until(() => inMode('site-2', 'wide-area'));
  });

  it('stops everything on SIGINT, and has logged no password', async () => {
    child.kill('SIGINT');
    expect(await exited).toEqual([0, null]);
    for (const { pid } of members.values()) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
    const read = (...path: string[]) => readFileSync(join(folder, 'cluster', ...path), 'utf8').trim();
    const logs = output + [...members.keys()].map((name) => read('members', name, 'log')).join();
    for (const server of ['kafka', 'redis', 'postgres']) expect(logs).not.toContain(read(server, 'password'));
  });
});
