import fc from 'fast-check';
import { DFA_VECTORS, foreign, group, IN, OUT, T_IN, unit, VECTORS, voice } from '../../test/message-vectors';
import {
  decodeMessage,
  describeMessage,
  directFrequencyHz,
  encodeMessage,
  fromHex,
  MESSAGE_TYPES,
  toHex,
} from '.';

describe.each([
  [false, VECTORS],
  [true, DFA_VECTORS],
])('layouts, with direct frequencies: %s', (dfa, vectors) => {
  it.each(vectors)('%s %s', (link, hex, message) => {
    expect(toHex(encodeMessage(message, { link, dfa }))).toBe(hex.replaceAll(' ', ''));
    expect(decodeMessage(fromHex(hex), { link, dfa }).message).toMatchObject(message);
  });
});

it('has a vector for every message', () => {
  expect(new Set(VECTORS.map(([, , { type }]) => type))).toEqual(new Set(MESSAGE_TYPES));
});

it('resolves direct frequencies from SITE_INFO', () => {
  const { message } = decodeMessage(fromHex('18 400C81 4922 33C0 000000 EC0000 01 000000'), { link: OUT });
  expect(directFrequencyHz(message.channelAccess, 16_400)).toBe(451_250_000);
});

it.each([
  ['the count as the length, with a CRC', '17 C9 313233343536373839 0376E6E7 000000', '123456789'],
  ['the count as the length less one', '17 C4 4B31414243 0000', 'K1ABC'],
])('reads DST_ID_INFO with %s', (_, hex, text) => {
  expect(decodeMessage(fromHex(hex), { link: OUT }).message.text).toBe(text);
});

describe('TS 1-A §9.4', () => {
  it.each([
    ['an undefined type', IN, '06 00 20 03E9 00C8', 'undefined-type'],
    ['a type of the other direction', IN, '04 00 20 03E9 00C8 1002', 'undefined-type'],
    ['a missing mandatory element', IN, '01 00 20 03E9 00', 'truncated'],
    ['dialled digits in a Short CAC', IN, '01 00 C0 03E9 FFF1 5551234000', 'truncated'],
    ['a missing optional element', OUT, '04 40 80 03E9 03EA 352C', 'truncated'],
    ['a reserved call type', IN, '01 00 60 03E9 00C8', 'invalid'],
    ['a reserved voice mode', IN, '01 00 21 03E9 00C8', 'invalid'],
    ['a reserved unit ID', IN, '01 00 20 FFF2 00C8', 'invalid'],
    ['a reserved cause', OUT, '01 00 20 FFF0 03E9 17', 'invalid'],
    ['a reserved call timer', OUT, '04 00 20 03E9 00C8 6C02', 'invalid'],
    ['a reserved category', OUT, '19 C00C81 0000 000000', 'invalid'],
    ['an invalid optional element', IN, '01 40 80 03E9 03EA C20064', 'invalid'],
    ['two CCH_INFO flags', OUT, '1A 400C81 C001 0000', 'invalid'],
    ['a zero IV', T_IN, '03 0000000000000000', 'invalid'],
  ])('ignores %s', (_, link, hex, problem) => {
    expect(decodeMessage(fromHex(hex), { link })).toEqual({ ignored: expect.objectContaining({ problem }) });
  });

  it('passes over spare bits and surplus octets', () => {
    const clean = decodeMessage(fromHex('01 00 20 03E9 00C8'), { link: IN }).message;
    expect(clean.type).toBe('VCALL_REQ');
    expect(decodeMessage(fromHex('C1 1F 28 03E9 00C8 FFFFFF'), { link: IN }).message).toEqual(clean);
  });
});

it.each([
  [{ type: 'VCALL_REQ', ...group, ...voice, source: 70_000 }, IN, /VCALL_REQ: source: 70000/],
  [{ type: 'VCALL_REQ', ...group, ...voice }, OUT, /not defined for control-outbound/],
  [{ type: 'VCALL_REQ', ...unit, ...voice, interSystem: true }, IN, /location: it is missing/],
  [{ type: 'VCALL_REQ', ...unit, ...voice, location: foreign.location }, IN, /location: .* no place/],
])('names the field that cannot be sent', (message, link, error) => {
  expect(() => encodeMessage(message, { link })).toThrow(error);
});

it('prints only what is set', () => {
  const { message } = decodeMessage(fromHex('01 80 20 FFF0 03E9 30'), { link: OUT });
  expect(describeMessage(message)).toBe(
    'VCALL_RESP emergency callType=conference mode=4800-EHR source=65520 destination=1001 cause=queuedForChannel(30)',
  );
});

it('never throws on damaged octets, and re-encodes whatever it accepts', () => {
  let accepted = 0;
  const flips = fc.array(fc.nat(175), { maxLength: 4 });
  fc.assert(
    fc.property(
      fc.constantFrom(...VECTORS),
      flips,
      fc.integer({ min: 0, max: 22 }),
      fc.boolean(),
      ([link, hex], bits, room, dfa) => {
        const whole = fromHex(hex.replaceAll(' ', '').padEnd(44, '0'));
        for (const bit of bits) whole[bit >> 3] ^= 0x80 >> (bit & 7);
        const { message } = decodeMessage(whole.subarray(0, room), { link, dfa });
        if (!message) return;
        accepted++;
        const again = new Uint8Array(room);
        again.set(encodeMessage(message, { link, dfa, room }));
        expect(decodeMessage(again, { link, dfa }).message).toEqual(message);
        expect(describeMessage(message)).toMatch(/^[ -~]+$/);
      },
    ),
    { seed: 1, numRuns: 5_000 },
  );
  expect(accepted).toBeGreaterThan(1_500);
});
