import { fromHex, toHex } from '@talkpath/bit-layout';
import { packBits, Random, unpackBits, writeBits } from '@talkpath/dsp';
import fc from 'fast-check';
import { traffic } from '../../test/signals';
import { decodeFrame } from '../frames/decode';
import { encodeFrame } from '../frames/encode';
import { BLOCK_CODES } from './block-codes';
import { decodeNid, encodeNid } from './nid';
import { RS_24_12, RS_24_16, RS_36_20 } from './reed-solomon';
import { CYCLIC_16_8, GOLAY_18_6, GOLAY_24_12, HAMMING_10_6 } from './short-codes';
import { decodeTrellis, encodeTrellis } from './trellis';

const check = (property, numRuns = 200) => fc.assert(property, { seed: 25, numRuns });
const softOf = (bits: Uint8Array) => Int8Array.from(bits, (bit) => (bit ? 64 : -64));
const places = (length: number, count: number, fewest = count) =>
  fc.shuffledSubarray([...Array(length).keys()], { minLength: fewest, maxLength: count });
const flipped = (bits: Uint8Array, at: number[]) =>
  bits.map((bit, place) => bit ^ Number(at.includes(place)));
const symbols = (length: number, min = 0, max = 63) =>
  fc.uint8Array({ minLength: length, maxLength: length, min, max });

describe('published vectors', () => {
  it.each([
    [0x0, '29300F3B5DF801C2'],
    [0x5, '293555EF2C653437'],
    [0xa, '293ABA93BEC26A2B'],
    [0x3, '29333977728CED6E'],
    [0xf, '293FE047CF5F5FDE'],
    [0x7, '2937F88514ABAECC'],
    [0xc, '293CD60BE02BB372'],
  ])('the NID of data unit %i', (duid, hex) =>
    expect(toHex(packBits(encodeNid({ nac: 0x293, duid })))).toBe(hex),
  );

  it.each([
    [RS_24_12, '1 71 5 55 3 71 34 60 11 74 2 41 50'],
    [RS_24_16, '1 67 75 45 60 57 24 6 26'],
    [RS_36_20, '1 34 35 2 23 21 27 22 33 64 42 5 73 51 46 73 60'],
  ])('Reed-Solomon generator %#', (code, octal) =>
    expect(code.generator.map((term) => term.toString(8)).join(' ')).toBe(octal),
  );

  it.each([
    ['LDU1', '000000000001000001', '0000000000000000001C000000001CB797552ADEA141C2D2BA4CBEC08D69'],
    [
      'TDULC',
      '000000000001000001',
      '0000000000000000000018EB0000000018EBB5711552D8F8A01BF62EBBF54FE3BD096314',
    ],
    ['TSBK', '800000100A00C80003E9', '122229F228DDE922C225226A9222E12122A722222A292F70C0'],
  ])('a block in %s', (channel, plain, coded) =>
    expect(toHex(packBits(BLOCK_CODES[channel].encode(fromHex(plain), false)))).toBe(coded),
  );

  it('low-speed data', () => expect(CYCLIC_16_8.encode(0x82)).toBe(0x823c));
});

describe.each([
  ['RS(24,12)', RS_24_12, 6],
  ['RS(24,16)', RS_24_16, 4],
  ['RS(36,20)', RS_36_20, 8],
])('%s', (_, code, most) => {
  const damaged = (count: number, fewest: number) =>
    fc
      .tuple(symbols(code.dataSymbols), places(code.wordSymbols, count, fewest), symbols(code.wordSymbols, 1))
      .map(([data, at, errors]) => {
        const sent = code.encode(data);
        return {
          sent,
          heard: sent.map((symbol, place) => symbol ^ (at.includes(place) ? errors[place] : 0)),
        };
      });

  it.each([most, 0])(`corrects from %i to ${most} symbols`, (fewest) =>
    check(
      fc.property(damaged(most, fewest), ({ sent, heard }) => void expect(code.correct(heard)).toEqual(sent)),
    ),
  );

  it('given one more, gives up or finds another code word within its reach', () =>
    check(
      fc.property(damaged(most + 1, most + 1), ({ heard }) => {
        const word = code.correct(heard);
        if (!word) return;
        expect(code.encode(word.subarray(0, code.dataSymbols))).toEqual(word);
        expect(word.filter((symbol, at) => symbol !== heard[at]).length).toBeLessThanOrEqual(most);
      }),
    ));
});

describe('BCH(63,16)', () => {
  const nid = fc.record({ nac: fc.nat(0xfff), duid: fc.nat(15) }, { noNullPrototype: true });
  it.each([11, 0])('corrects from %i to 11 bits, and counts them', (fewest) =>
    check(
      fc.property(nid, places(63, 11, fewest), (sent, at) => {
        expect(decodeNid(flipped(encodeNid(sent), at))).toEqual({ ...sent, correctedBits: at.length });
      }),
    ),
  );
  it('never corrects 12', () =>
    check(
      fc.property(nid, places(63, 12), (sent, at) => {
        expect(decodeNid(flipped(encodeNid(sent), at)) ?? {}).not.toMatchObject(sent);
      }),
    ));
});

const shortCode = (code) => ({
  dataBits: code.dataBits,
  wordBits: code.wordBits,
  recovers(data: Uint8Array, at: number[]) {
    const [value, bits] = [parseInt(data.join(''), 2), new Uint8Array(code.wordBits)];
    writeBits(bits, 0, code.wordBits, code.encode(value));
    return code.decode(softOf(flipped(bits, at))) === value;
  },
});
const trellis = {
  dataBits: 96,
  wordBits: 196,
  recovers: (data: Uint8Array, at: number[]) =>
    String(decodeTrellis(softOf(flipped(encodeTrellis(data), at)))) === String(data),
};

describe.each([
  ['Hamming(10,6)', shortCode(HAMMING_10_6), 1],
  ['the low-speed data code', shortCode(CYCLIC_16_8), 2],
  ['Golay(18,6)', shortCode(GOLAY_18_6), 3],
  ['Golay(24,12)', shortCode(GOLAY_24_12), 3],
  ['the trellis code', trellis, 2],
])('%s', (_, { dataBits, wordBits, recovers }, most) => {
  const data = symbols(dataBits, 0, 1);
  it(`corrects any ${most} bits`, () => check(fc.property(data, places(wordBits, most, 1), recovers), 400));
  it('does not correct every pattern of one more', () =>
    expect(
      fc.check(fc.property(data, places(wordBits, most + 1), recovers), {
        seed: 25,
        numRuns: 5000,
        endOnFailure: true,
      }).failed,
    ).toBe(true));
});

describe('frames', () => {
  const frames = traffic(3, new Random(1));

  it('come back as they were sent, at their published lengths', () => {
    for (const frame of frames) expect(decodeFrame(encodeFrame(frame, 'busy')).frame).toEqual(frame);
    const bits = frames.map((frame) => 8 * encodeFrame(frame).length);
    expect([...bits.slice(0, 6), bits[11], bits[17]]).toEqual([792, 1728, 1728, 432, 144, 360, 576, 720]);
    expect(decodeFrame(encodeFrame(frames[4], 'idle')).statuses).toEqual(['idle', 'idle']);
  });

  it('pass a failed block on as a failed block', () => {
    for (const unit of ['HDU', 'LDU1', 'LDU2', 'TDULC', 'PDU'])
      expect(decodeFrame(encodeFrame({ ...frames[1], unit, block: undefined })).blocks).toMatchObject([
        { channel: unit, ok: false },
      ]);
  });

  it('count the bits that were put right', () => {
    const damaged = packBits(flipped(unpackBits(encodeFrame(frames[3])), [50, 120, 121, 200, 300]));
    expect(decodeFrame(damaged)).toMatchObject({ frame: frames[3], blocks: [{ correctedBits: 4 }] });
  });

  it('take any octets without throwing', () =>
    check(
      fc.property(
        fc.constantFrom(...frames),
        fc.uint8Array({ maxLength: 220, size: 'max' }),
        (frame, rest) => {
          const decoded = decodeFrame(Uint8Array.of(...encodeFrame(frame).subarray(0, 15), ...rest));
          expect([undefined, frame.unit]).toContain(decoded?.frame.unit);
        },
      ),
    ));

  it('refuse what does not fit', () => {
    expect(() => encodeFrame({ nac: 0x1000, unit: 'TDU' })).toThrow('A NAC is from 0 to 4095');
    expect(() => encodeFrame({ nac: 1, unit: 'TDULC', block: new Uint8Array(8) })).toThrow('takes 9 octets');
    expect(() => encodeFrame({ ...frames[1], voice: [] })).toThrow('takes 9 voice frames');
  });
});
