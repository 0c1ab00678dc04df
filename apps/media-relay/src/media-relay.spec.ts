import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { type ServiceError, status } from '@grpc/grpc-js';
import { MediaEnd, newMediaKey, RelayDirector, type RelayDirectorOptions } from '@talkpath/media';
import { createClient, parseAddress } from '@talkpath/platform';
import { wire } from '@talkpath/proto';
import pino from 'pino';
import { until } from '../../../test/support/until';
import { type MediaRelayOptions, type RunningMediaRelay, startMediaRelay } from '.';

const keys = [0, 1, 2, 3].map(newMediaKey);

let owned: { close(): unknown }[] = [];
const own = <T extends { close(): unknown }>(thing: T) => (owned.push(thing), thing);
afterEach(async () => {
  for (const thing of owned.reverse()) await thing.close();
  owned = [];
});

const startRelay = async (options?: MediaRelayOptions) =>
  own(await startMediaRelay({ logger: pino({ level: 'silent' }), ...options }));

/** Call a-1 joins ends 1 and 2; end 3 has a key and no call. */
function direct(relays: RunningMediaRelay[], options?: Partial<RelayDirectorOptions>) {
  const director = own(
    new RelayDirector({ relays: relays.map(({ address }) => address), epoch: 5, ...options }),
  );
  director.setRoute('a-1', [1, 2]);
  for (const id of [1, 2, 3]) director.setEnd(id, keys[id]);
  return director;
}

async function join(id: number, relays: string[]) {
  const heard: string[] = [];
  const onPayload = (callId: string, payload: Uint8Array) => heard.push(`${callId} ${Buffer.from(payload)}`);
  const end = own(new MediaEnd({ id, key: keys[id], relays, onPayload }));
  await until(() => end.relaysUp === relays.length);
  return { end, heard, say: (text: string, callId = 'a-1') => end.send(callId, Buffer.from(text)) };
}

async function startCall(relayCount = 1, options?: Partial<RelayDirectorOptions>) {
  const relays: RunningMediaRelay[] = [];
  while (relays.length < relayCount) relays.push(await startRelay());
  const director = direct(relays, options);
  await until(() => director.udpAddresses.length === relayCount);
  const [one, two, three] = await Promise.all([1, 2, 3].map((id) => join(id, director.udpAddresses)));
  return { relays, relay: relays[0], director, one, two, three };
}

async function openSocket() {
  const socket = own(createSocket('udp4'));
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return socket;
}

it('carries a call both ways, in order, and to nobody else', async () => {
  const { relay, one, two, three } = await startCall();
  const words = Array.from({ length: 30 }, (_, at) => `word ${at}`);
  three.say('uninvited');
  for (const word of words) one.say(word);
  two.say('over');
  await until(() => two.heard.length === 30 && one.heard.length > 0 && relay.counters.dropped['not-in-call']);
  expect([one.heard, two.heard, three.heard]).toEqual([['a-1 over'], words.map((word) => `a-1 ${word}`), []]);
  expect(relay.counters.forwarded).toBe(31);
});

it('follows changes of route and the removal of an end', async () => {
  const { relay, director, one, three } = await startCall();
  director.setRoute('a-2', [1, 3]);
  director.setRoute('a-1', []);
  director.removeEnd(2);
  await until(() => relay.counters.dropped['unknown-end']);
  one.say('ended');
  one.say('new', 'a-2');
  await until(() => three.heard.length && relay.counters.dropped['unknown-call']);
  expect(three.heard).toEqual(['a-2 new']);
  expect(relay.counters.dropped['unknown-call']).toBe(1);
});

it('delivers once through two relays, and loses nothing when one stops', async () => {
  const { relays, one, two } = await startCall(2);
  one.say('both');
  await until(() => two.end.counters.dropped.duplicate);
  await relays[0].close();
  one.say('second only');
  await until(() => two.heard.length > 1);
  expect(two.heard).toEqual(['a-1 both', 'a-1 second only']);
});

it('works again after a restart of the relay, and of an end', async () => {
  const { relay, one, two } = await startCall();
  one.say('before');
  await until(() => two.heard.length);
  await relay.close();
  const restarted = await startRelay({ listen: relay.address, udpListen: relay.udpAddress });
  await until(() => restarted.counters.sessions === 3);
  one.say('new relay');
  await until(() => two.heard.length > 1);
  one.end.close();
  (await join(1, [relay.udpAddress])).say('new end');
  await until(() => two.heard.length > 2);
  expect(two.heard).toEqual(['a-1 before', 'a-1 new relay', 'a-1 new end']);
});

it('sends what was said while the session was forming', async () => {
  const { director, one, two } = await startCall();
  one.end.setRelays([]);
  // Held still, so that a slow machine does not age the frame out.
  const clock = jest.spyOn(performance, 'now').mockReturnValue(performance.now());
  own({ close: () => clock.mockRestore() });
  one.end.setRelays(director.udpAddresses);
  one.say('early');
  await until(() => two.heard.length);
  expect(two.heard).toEqual(['a-1 early']);
});

it("announces a restarted relay's new port", async () => {
  const onUdpAddresses = jest.fn();
  const { relay } = await startCall(1, { onUdpAddresses });
  const spare = createSocket('udp4');
  await once(spare.bind(0, '127.0.0.1'), 'listening');
  const udpListen = `127.0.0.1:${spare.address().port}`;
  await Promise.all([relay.close(), once(spare.close(), 'close')]);
  await startRelay({ listen: relay.address, udpListen });
  await until(() => onUdpAddresses.mock.calls.length > 1);
  expect(onUdpAddresses.mock.calls).toEqual([[[relay.udpAddress]], [[udpListen]]]);
});

it('drops garbage, and altered and repeated packets, in both directions', async () => {
  const { relay, one, two } = await startCall();
  const relayPort = parseAddress(relay.udpAddress).port;
  const meddler = await openSocket();
  let endPort = 0;
  meddler.on('message', (packet, { port }) => {
    if (port !== relayPort) endPort = port;
    const altered = Buffer.from(packet);
    altered[altered.length - 1] ^= 1;
    for (const copy of [Buffer.from('junk'), altered, packet, packet]) {
      meddler.send(copy, port === relayPort ? endPort : relayPort, '127.0.0.1');
    }
  });
  one.end.setRelays([`127.0.0.1:${meddler.address().port}`]);
  await until(() => one.end.relaysUp);
  one.say('there');
  two.say('back');
  await until(() => one.heard.length && two.heard.length && one.end.counters.dropped.replayed);
  expect([one.heard, two.heard]).toEqual([['a-1 back'], ['a-1 there']]);
  for (const { dropped } of [relay.counters, one.end.counters]) {
    expect(Math.min(dropped.malformed, dropped.forged, dropped.replayed)).toBeGreaterThan(0);
  }
});

describe('control', () => {
  it('passes to a higher epoch, whose table applies once it is released', async () => {
    const onDeposed = jest.fn();
    const { relay, one, two, three } = await startCall(1, { onDeposed });
    const next = direct([relay], { epoch: 6, held: true });
    next.setRoute('a-1', [1, 3]);
    await until(() => onDeposed.mock.calls.length && next.udpAddresses.length);
    one.say('old table');
    await until(() => two.heard.length);
    next.removeEnd(2);
    next.release();
    await until(() => relay.counters.dropped['unknown-end']);
    one.say('new table');
    await until(() => three.heard.length);
    expect([two.heard, three.heard]).toEqual([['a-1 old table'], ['a-1 new table']]);
  });

  it('keeps forwarding, and refuses a lower epoch, when the leader has gone', async () => {
    const { relay, director, one, two } = await startCall();
    director.close();
    const onDeposed = jest.fn();
    direct([relay], { epoch: 4, onDeposed }).setRoute('a-1', []);
    await until(() => onDeposed.mock.calls.length);
    one.say('still');
    await until(() => two.heard.length);
    expect(two.heard).toEqual(['a-1 still']);
  });

  it.each<[string, wire.ControlRequest]>([
    ['the first message must be a claim', { kind: { $case: 'removeEnd', value: { id: 1 } } }],
    [
      'setEnd.key: expected 30 octets, not 3',
      { kind: { $case: 'setEnd', value: { id: 1, key: Buffer.alloc(3) } } },
    ],
  ])('skips an unknown order, and ends a stream with "%s"', async (details, order) => {
    const call = own(createClient(wire.MediaRelayServiceClient, (await startRelay()).address)).control();
    call.write({});
    call.write(order);
    const [error] = (await once(call, 'error')) as [ServiceError];
    expect(error).toMatchObject({ code: status.INVALID_ARGUMENT, details });
  });

  it('refuses a bad key where it is given', () => {
    expect(() => direct([]).setEnd(1, new Uint8Array(16))).toThrow('expected 30 octets');
  });
});

it('says that its UDP port is taken', async () => {
  const udpListen = `127.0.0.1:${(await openSocket()).address().port}`;
  await expect(startRelay({ udpListen })).rejects.toThrow(`${udpListen} (UDP): the port is already in use`);
});
