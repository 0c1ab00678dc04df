import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { join } from 'node:path';
import { Random } from '@talkpath/dsp';
import { type Daemon, freeAddress } from '@talkpath/local-cluster';
import { MediaEnd, newMediaKey, RelayDirector } from '@talkpath/media';
import { watchIdentity } from '@talkpath/pki';
import { parseAddress, setProcessIdentity } from '@talkpath/platform';
import type { CallId, SiteId } from '@talkpath/trunking';
import { openCertificates } from '../../cluster/certificates';
import { Member } from '../../cluster/member';
import type { Lifetime } from '../../up/lifetime';
import type { Benchmark } from '../command';
import { rounded } from '../figures';
import { startBaseline } from './baselines';
import { inScratchFolder, progress } from './bench-zone';
import { offer, percentiles } from './open-loop';
import { FRAME } from './stand-in';
import { stealWarning, watchSteal } from './steal';
import { SITES_PER_CALL } from './system';
import { usageOf } from './usage';

const MAX_SITES = 250;
const WARM_UP_S = 3;
/** A frame that takes longer counts as lost. */
const LAST_FRAME_MS = 2_000;
/** What SRTP and the frame's head add, so that the baseline's packets are as long. */
const OVERHEAD_OCTETS = 89;

interface Call {
  callId: CallId;
  /** The talker's is the first. */
  sites: SiteId[];
}

/** One way of getting a frame from the talker's site to the others. */
interface Path {
  server: Daemon;
  send(call: Call, payload: Buffer): void;
  close(): void;
}
type OpenPath = (calls: Call[], onPayload: (payload: Uint8Array) => void) => Promise<Path>;

const sitesIn = (calls: Call[]) => new Set(calls.flatMap(({ sites }) => sites));

const throughRelay =
  (lifetime: Lifetime, dataDir: string): OpenPath =>
  async (calls, onPayload) => {
    const certificates = await openCertificates(join(dataDir, 'ca'));
    const [address, udpAddress, opsListen] = [await freeAddress(), await freeAddress(), await freeAddress()];
    const server = new Member({
      ...{ name: 'media-relay', service: 'media-relay', program: __filename, dataDir, opsListen },
      tls: await certificates.ensure('media-relay', { role: 'media-relay' }),
      settings: { LISTEN: address, UDP_LISTEN: udpAddress },
      onFailure: lifetime.fail,
    });
    lifetime.own({ close: () => server.stop() });
    await server.restart();
    const files = await certificates.ensure('call-control', { role: 'call-control' });
    setProcessIdentity(lifetime.own(await watchIdentity(files)).identity);
    const director = lifetime.own(new RelayDirector({ relays: [address], epoch: 1 }));
    for (const { callId, sites } of calls) director.setRoute(callId, sites);
    const ends = new Map<SiteId, MediaEnd>();
    for (const id of sitesIn(calls)) {
      const key = newMediaKey();
      director.setEnd(id, key);
      const end = new MediaEnd({
        id,
        key,
        relays: [udpAddress],
        onPayload: (_, payload) => onPayload(payload),
      });
      ends.set(id, lifetime.own(end));
      // Apart, so that their keepalives are out of step, as those of real sites are.
      await new Promise((resolve) => setTimeout(resolve, 3));
    }
    await lifetime.until('the sites to reach the relay', () =>
      [...ends.values()].every((end) => end.relaysUp),
    );
    return {
      server,
      send: ({ callId, sites }, payload) => ends.get(sites[0])?.send(callId, payload),
      close: () => ends.forEach((end) => end.close()),
    };
  };

const throughForwarder =
  (lifetime: Lifetime, dataDir: string): OpenPath =>
  async (calls, onPayload) => {
    const { server, address } = await startBaseline('forwarder', lifetime, dataDir);
    const { host, port } = parseAddress(address);
    const ends = new Map<SiteId, { port: number; send: (packet: Buffer) => void }>();
    for (const site of sitesIn(calls)) {
      const socket = createSocket('udp4', (packet) => onPayload(packet.subarray(OVERHEAD_OCTETS)));
      lifetime.own({ close: () => void socket.close() });
      await once(socket.bind(0, host), 'listening');
      socket.connect(port, host);
      await once(socket, 'connect');
      ends.set(site, { port: socket.address().port, send: (packet) => socket.send(packet) });
    }
    return {
      server,
      send({ sites: [talker, ...listeners] }, payload) {
        const head = Buffer.alloc(OVERHEAD_OCTETS);
        listeners.forEach((site, at) => head.writeUInt16BE(ends.get(site)?.port ?? 0, 2 * at));
        ends.get(talker)?.send(Buffer.concat([head, payload]));
      },
      close: () => undefined,
    };
  };

async function measure(lifetime: Lifetime, open: OpenPath, calls: Call[], seconds: number) {
  const timesMs: number[] = [];
  const path = await open(calls, (payload) => {
    const dueMs = new DataView(payload.buffer, payload.byteOffset).getFloat64(0);
    if (dueMs > 0) timesMs.push(performance.now() - dueMs);
  });
  const random = new Random(1);
  const phasesMs = calls.map(() => FRAME.periodMs * random.next()).sort((a, b) => a - b);
  const talk = async (forS: number, counted: boolean) => {
    const frames = calls.length * Math.round((1_000 * forS) / FRAME.periodMs);
    const dueAfterMs = Array.from(
      { length: frames },
      (_, at) => FRAME.periodMs * Math.floor(at / calls.length) + phasesMs[at % calls.length],
    );
    let sent = 0;
    await offer(lifetime, dueAfterMs, (dueMs) => {
      const payload = Buffer.alloc(FRAME.payloadOctets);
      if (counted) payload.writeDoubleBE(dueMs);
      path.send(calls[sent++ % calls.length], payload);
    });
    return frames * (SITES_PER_CALL - 1);
  };
  await talk(Math.min(seconds, WARM_UP_S), false);
  const [before, stolen] = [usageOf(path.server.pid), watchSteal()];
  const copies = await talk(seconds, true);
  const untilMs = performance.now() + LAST_FRAME_MS;
  await lifetime.until('the last frames', () => timesMs.length >= copies || performance.now() > untilMs);
  const [{ cpuMs, peakMemoryMb }, stolenCores] = [usageOf(path.server.pid), stolen()];
  path.close();
  await path.server.stop();
  const cores = rounded((cpuMs - before.cpuMs) / 1_000 / seconds, 3);
  return {
    copies,
    lost: copies - timesMs.length,
    ...percentiles(timesMs),
    cores,
    stolenCores,
    memoryMb: peakMemoryMb,
  };
}

/** Every call's talker speaks throughout. A frame is timed from when it was due until each other site has opened it. */
export function benchVoice({
  calls: count,
  seconds,
}: {
  calls: number;
  seconds: number;
}): Promise<Benchmark<object>> {
  const calls = Array.from({ length: count }, (_, at) => ({
    callId: `hzy4k2m8qa-${10_000 + at}`,
    sites: Array.from({ length: SITES_PER_CALL }, (_, leg) => 1 + ((at * SITES_PER_CALL + leg) % MAX_SITES)),
  }));
  return inScratchFolder(async (lifetime, dataDir) => {
    progress('Through a bare UDP forwarder');
    const baseline = await measure(lifetime, throughForwarder(lifetime, dataDir), calls, seconds);
    progress('Through the relay');
    const relay = await measure(lifetime, throughRelay(lifetime, dataDir), calls, seconds);
    const line = (name: string, { copies, lost, p50Ms, p99Ms, cores }: typeof relay) =>
      `${name}: ${lost} of ${copies} frames lost; median ${p50Ms} ms, 99% in ${p99Ms} ms; ${cores} cores\n`;
    return {
      figures: { calls: count, sites: sitesIn(calls).size, ...relay, baseline },
      text:
        line(`${count} calls through the relay`, relay) +
        line('Through a bare UDP forwarder', baseline) +
        stealWarning(relay.stolenCores),
    };
  });
}
