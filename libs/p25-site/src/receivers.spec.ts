import { SiteModem } from '@talkpath/nxdn-site';
import { encodeFrame, type Frame, Modulator } from '@talkpath/p25-core';
import type { Reception } from '@talkpath/radio-port';
import { P25Modem } from './p25-modem';
import { Receivers } from './receivers';

const SAMPLE_RATE = 24_000;

const ldu = (mark: number | undefined, nac = 1): Frame => ({
  nac,
  unit: 'LDU1',
  block: mark === undefined ? undefined : new Uint8Array(9).fill(mark),
  voice: Array(9).fill(Uint8Array.from({ length: 18 }, (_, at) => 37 * at + 11)),
});

/** A receiver of IQ, which has nothing for the blocks that start at the `missed` times. */
function radio(receiver: string, frames: Record<number, Frame>, missed: number[] = []) {
  const modulator = new Modulator({ sampleRate: SAMPLE_RATE });
  for (const [atMs, frame] of Object.entries(frames)) modulator.send(encodeFrame(frame), Number(atMs));
  return (fromMs: number): Reception[] => {
    const iq = modulator.renderIq(SAMPLE_RATE / 100);
    return missed.includes(fromMs) ? [] : [{ receiver, kind: 'iq', iq }];
  };
}

/** One with its own modem, which delivers `frames` together at `atMs`. */
const board =
  (receiver: string, atMs: number, frames: Record<number, Frame>) =>
  (fromMs: number): Reception[] => {
    const read = Object.entries(frames).map(([startMs, frame]) => ({
      octets: encodeFrame(frame),
      startMs: Number(startMs),
    }));
    return [{ receiver, kind: 'frames', frames: fromMs === atMs ? read : [] }];
  };

function vote(...sources: ((fromMs: number) => Reception[])[]): string[] {
  const receivers = new Receivers(SAMPLE_RATE, { wants: ({ nac }) => nac === 1 });
  return Array.from({ length: 80 }, (_, block) => 10 * block)
    .flatMap((fromMs) =>
      receivers.push(
        sources.flatMap((source) => source(fromMs)),
        fromMs,
        fromMs + 10,
      ),
    )
    .map(({ receiver, frame }) => `${receiver} ${'block' in frame ? frame.block?.[0] : frame.unit}`);
}

it('believes the receiver that reads each frame best, and gives the frame once', () => {
  const [a, b] = [
    radio('a', { 10: ldu(undefined), 190: ldu(2) }),
    radio('b', { 10: ldu(1), 190: ldu(undefined) }),
  ];
  expect(vote(a, b, board('late', 300, { 12: ldu(1) }))).toEqual(['b 1', 'a 2']);
});

it('does not let another system on the frequency win the vote', () => {
  expect(vote(radio('a', { 10: ldu(undefined) }), radio('b', { 10: ldu(5, 2) }))).toEqual(['a undefined']);
});

it('stays with the first talker when another receiver hears a second', () => {
  const first = radio('a', { 10: ldu(1), 190: ldu(1), 370: ldu(1) });
  expect(vote(first, radio('b', { 130: ldu(2), 310: ldu(2) }))).toEqual(['a 1', 'a 1', 'a 1']);
});

it('keeps a frame during which its receiver missed a block', () => {
  expect(vote(radio('a', { 10: ldu(1), 190: ldu(2) }, [100]))).toEqual(['a 1', 'a 2']);
});

it('keeps apart a short frame and the long one that is delivered with it', () => {
  expect(vote(board('a', 220, { 10: { nac: 1, unit: 'TDU' }, 25: ldu(1) }))).toEqual(['a TDU', 'a 1']);
});

it("adds each receiver's bits, errors and votes to the site's", () => {
  const site = new SiteModem({}, SAMPLE_RATE);
  const modem = new P25Modem({ bridges: [{ plan: { channel: 9, nac: 1 } }] }, SAMPLE_RATE, 0, 0, site.heard);
  const reading = (receiver: string, errors: number) => {
    const octets = encodeFrame({ nac: 1, unit: 'TDULC', block: new Uint8Array(9).fill(3) });
    octets[20] ^= errors;
    return { receiver, kind: 'frames', frames: [{ octets, startMs: 0 }] } as const;
  };
  modem.receive(new Map([[9, [reading('far', 0b111), reading('near', 0b1)]]]), 240);
  modem.receive(new Map([[9, [{ receiver: 'near', kind: 'frames', frames: [] }]]]), 480);
  expect(site.quality).toEqual({ bits: 288, errors: 1 });
  expect(site.receiverQuality).toMatchObject([
    { channel: 9, receiver: 'far', bits: 288, errors: 3, chosen: 0 },
    { channel: 9, receiver: 'near', bits: 288, errors: 1, chosen: 1 },
  ]);
});
