import { addNoise, noiseSigma, Random } from '@talkpath/dsp';
import { encodeFrame, FRAME_TIMING, inboundFrame, Modulator, ROOM } from '@talkpath/nxdn-core';
import { receptionsOf } from '@talkpath/radio-port';
import { networkSchema } from '@talkpath/system-plan';
import { Gateway } from '../gateway';
import { SiteModem } from '../site-modem';

const RATE = 24_000;
const BLOCK = 240;
const BURSTS = 10;

/** What a site counts when `radios` send at once, in every fifth slot, over noise. */
function slotsCounted(bitRate: 4800 | 9600, radios: number) {
  const network = networkSchema.parse({
    system: { code: 100, bitRate },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
  });
  const [{ code: site, controlChannel }] = network.sites;
  const stored = { network, visitors: [] };
  const gateway = new Gateway({ site, stored, originMs: 0, callIdPrefix: 'test' });
  const modem = new SiteModem(gateway, RATE);
  const { frameMs, slotDelayMs } = FRAME_TIMING[bitRate];
  const random = new Random(bitRate + radios);
  const modulators = Array.from({ length: radios }, () => {
    const modulator = new Modulator({ bitRate, sampleRate: RATE });
    for (let burst = 1; burst <= BURSTS; burst++) {
      const octets = Uint8Array.from({ length: ROOM.longCac }, () => random.int(256));
      const frame = inboundFrame('long', gateway.identity.ran, octets);
      modulator.send(encodeFrame(frame), slotDelayMs + 5 * burst * frameMs);
    }
    return modulator;
  });

  while (modem.nowMs < 5 * (BURSTS + 2) * frameMs) {
    const iq = new Float32Array(2 * BLOCK);
    addNoise(iq, noiseSigma(15, bitRate, RATE), random);
    for (const modulator of modulators) modulator.renderIq(BLOCK).forEach((value, at) => (iq[at] += value));
    modem.receive(receptionsOf(new Map([[controlChannel, iq]])), BLOCK);
    modem.render(BLOCK);
    // Stands in for a leader, without which a site that has no registers would go to failsoft.
    gateway.message('core', { type: 'lead', epoch: 1, session: 1 }, modem.nowMs);
  }
  return gateway.slots;
}

describe.each([4800, 9600] as const)('at %d bps', (bitRate) => {
  it.each([
    ['noise alone as idle', 0, { received: 0, collision: 0 }],
    ['a lone burst as received', 1, { received: BURSTS, collision: 0 }],
    ['bursts that drown each other as one collision', 3, { received: 0, collision: BURSTS }],
  ])('counts %s', (_, radios, counts) => {
    const slots = slotsCounted(bitRate, radios);
    expect(slots).toMatchObject(counts);
    expect(slots.idle).toBeGreaterThan(4 * BURSTS);
  });
});
