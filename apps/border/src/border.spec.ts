import { once } from 'node:events';
import { join } from 'node:path';
import { credentials, Server, ServerCredentials } from '@grpc/grpc-js';
import { promisify } from 'node:util';
import { Authority, watchIdentity } from '@talkpath/pki';
import { borderMessage, convert, wire } from '@talkpath/proto';
import { homeRegisterOf, systemPlanSchema } from '@talkpath/system-plan';
import { Metrics } from '@talkpath/telemetry';
import pino from 'pino';
import { scratchFolder } from '../../../test/support/cli';
import { until } from '../../../test/support/until';
import { type BorderOptions, startBorder } from '.';
import { Allowance, MAX_MESSAGE_OCTETS, SIGNALLING_RATE } from './partner/allowance';

const folder = scratchFolder();
const owned: { close(): unknown }[] = [];
const own = <T extends { close(): unknown }>(thing: T) => (owned.push(thing), thing);
afterEach(async () => {
  for (const thing of owned.splice(0).reverse()) await thing.close();
});

/** A border whose call control does nothing but send plans. */
async function start(code: number, partnerCode: number, options: Partial<BorderOptions> = {}) {
  const server = new Server();
  let link;
  const plan = (other: number) => {
    const parsed = systemPlanSchema.parse({
      system: { code },
      sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
      partners: [{ number: 1, code: other, unitIds: 9000, groupIds: 900 }],
    });
    link.write(
      convert.linkResponse.toWire({
        type: 'plan',
        epoch: 1,
        network: parsed.network,
        home: homeRegisterOf(parsed, 1),
      }),
    );
  };
  server.addService(wire.SiteLinkServiceService, { link: (call) => ((link = call), plan(partnerCode)) });
  const port = await promisify(server.bindAsync.bind(server))(
    '127.0.0.1:0',
    ServerCredentials.createInsecure(),
  );
  own({ close: () => server.forceShutdown() });
  const metrics = own(new Metrics('border'));
  const log: string[] = [];
  const logger = pino({}, { write: (line) => log.push(line) });
  const service = own(
    await startBorder({ partner: 1, callControl: [`127.0.0.1:${port}`], metrics, logger, ...options }),
  );
  await until(() => service.ready());
  const metric = async (series: string) =>
    Number(new RegExp(`^talkpath_border_${series}.* (\\d+)$`, 'm').exec(await metrics.scrape())?.[1]);
  return {
    service,
    plan,
    log,
    up: () => metric('partner_up'),
    count: (outcome: string) => metric(`messages_total.*"${outcome}"`),
  };
}

const local = (code: number) => ({ category: 'local', code });
const HELLO = { type: 'hello', minVersion: 1, maxVersion: 9, from: local(200), to: local(100) };
const LEAVES = { type: 'register', procedure: 'deregister', unit: 1 };

function call(address: string, ...messages: object[]) {
  const stream = own(new wire.BorderServiceClient(address, credentials.createInsecure())).cross().resume();
  const ended = once(stream, 'error').then(([{ message }]) => message);
  for (const message of messages) stream.write({ message: borderMessage.toWire(message) });
  return { stream, ended };
}

it('links to its partner, and again after the partner has restarted', async () => {
  const listener = await start(100, 200);
  const { address } = listener.service;
  const caller = await start(200, 100, { partnerAddress: address });
  await until(async () => (await caller.up()) && listener.up());
  await listener.service.close();
  await until(async () => (await caller.up()) === 0);
  const restarted = await start(100, 200, { listen: address });
  await until(async () => (await caller.up()) && restarted.up());
});

it('ends the link when the plan names another system', async () => {
  const listener = await start(100, 200);
  const { ended } = call(listener.service.address, HELLO);
  await until(listener.up);
  listener.plan(201);
  expect(await ended).toContain('joins local system 201 to local system 100, not local system 200');
  expect(await listener.up()).toBe(0);
});

it.each([
  ['another version', [{ ...HELLO, minVersion: 2 }], 'versions 2 to 9, and the other 1 to 1'],
  ['another system', [{ ...HELLO, from: local(300) }], 'not local system 300'],
  ['a call meant for another', [{ ...HELLO, to: local(300) }], 'to local system 300'],
  ['no hello', [LEAVES], 'opens with one hello'],
  ['two hellos', [HELLO, HELLO], 'opens with one hello'],
  ['silence', [], 'no hello came'],
])('refuses %s', async (_, messages, reason) => {
  const { service, count } = await start(100, 200);
  expect(await call(service.address, ...messages).ended).toContain(reason);
  expect(await count('received')).toBe(0);
});

it('drops what is malformed, unknown or too fast, and keeps the link', async () => {
  const { service, count, up } = await start(100, 200);
  // Time stands still for the allowance, or a slow machine would send no faster than it refills.
  const { admits } = Allowance.prototype;
  const stopped = jest.spyOn(Allowance.prototype, 'admits').mockImplementation(function (message) {
    return admits.call(this, message, 1);
  });
  own({ close: () => stopped.mockRestore() });
  const flood = Array(2 * SIGNALLING_RATE.burst).fill(LEAVES);
  call(service.address, HELLO, { ...LEAVES, unit: 0x10000 }, ...flood).stream.write({ message: {} });
  await until(() => count('unrecognised'));
  const [received, dropped] = [await count('received'), await count('over-rate')];
  expect([await count('malformed'), received + dropped, await up()]).toEqual([1, flood.length, 1]);
  expect(received).toBe(SIGNALLING_RATE.burst);
});

it('ends a link that sends too large a message', async () => {
  const { service } = await start(100, 200);
  const party = { id: 1, ours: true };
  const packet = { octets: new Uint8Array(MAX_MESSAGE_OCTETS), padOctets: 0, cipher: 0, keyId: 0 };
  const large = {
    type: 'deliver',
    from: party,
    to: party,
    toGroup: false,
    delivery: { kind: 'short-data', packet },
  };
  expect(await call(service.address, HELLO, large).ended).toContain('RESOURCE_EXHAUSTED');
});

describe('under TLS', () => {
  let ours: Authority, theirs: Authority, stranger: Authority;
  beforeAll(async () => {
    [ours, theirs, stranger] = await Promise.all(
      ['a', 'b', 'c'].map((name) => Authority.create(join(folder, name))),
    );
  });
  async function identityOf(
    issuer: Authority,
    { caFile, crlFile }: Authority,
    role = 'border',
    foreign = true,
  ) {
    const { files } = await issuer.issue({ role });
    const logger = pino({}, { write: (line) => refusals.push(line) });
    return own(await watchIdentity({ ...files, caFile, crlFile }, { foreign, logger })).identity;
  }
  let refusals: string[];
  beforeEach(() => void (refusals = []));

  it.each([
    ['a third system', () => identityOf(stranger, ours), /UNABLE_TO|SELF_SIGNED/],
    ['its own system', () => identityOf(ours, ours, 'border', false), /UNABLE_TO|SELF_SIGNED/],
    ["the partner's other services", () => identityOf(theirs, ours, 'admin'), /admin may not call/],
    ['a caller that trusts another authority', () => identityOf(theirs, stranger), /unable to|self-signed/],
  ])('does not link with %s', async (_, identity, reason) => {
    const listener = await start(100, 200, { identity: await identityOf(ours, theirs) });
    await start(200, 100, { partnerAddress: listener.service.address, identity: await identity() });
    await until(() => refusals.some((line) => reason.test(line)), 20_000);
    expect(await listener.up()).toBe(0);
  });

  it('links with the partner until the partner revokes its border', async () => {
    const listener = await start(100, 200, { identity: await identityOf(ours, theirs) });
    await start(200, 100, {
      partnerAddress: listener.service.address,
      identity: await identityOf(theirs, ours),
    });
    await until(listener.up);
    await theirs.revoke('border');
    await until(async () => (await listener.up()) === 0);
  });

  it("will not take its own authority for the partner's", () =>
    expect(identityOf(ours, ours)).rejects.toThrow("must hold the partner's authority"));
});
