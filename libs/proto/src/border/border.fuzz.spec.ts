import fc from 'fast-check';
import { attempt, fuzz, octetsNear } from '../../../../test/support/fuzz/inputs';
import { ledBorder } from '../../../../test/support/led-border';
import { borderMessage, convert, tryFromWire, wire, WireError } from '..';

const between = { from: { id: 7, ours: true }, to: { id: 200, ours: false } };
const half = { kind: 'facch1', octets: new Uint8Array(10) };
const content = {
  type: 'voice',
  sacchMode: 'single',
  sacch: { ran: 1, structure: 0, bits: 9 },
  halves: [half, half],
};
const packet = { octets: new Uint8Array(14), padOctets: 1, cipher: 0, keyId: 0 };
const flags = { emergency: false, confirmed: true };
const SAMPLES = [
  {
    type: 'hello',
    minVersion: 1,
    maxVersion: 2,
    from: { category: 'local', code: 1 },
    to: { category: 'global', code: 2 },
  },
  { type: 'register', procedure: 'register', unit: 1, group: 200, emergency: true, fullRate: true },
  { type: 'registered', procedure: 'register', unit: 1, refusal: 'unit-barred' },
  { type: 'page', ...between, codec: 'full-rate', emergency: true },
  { type: 'answer', ...between, answer: 'rejected', airCause: 3 },
  { type: 'clear', ...between, airCause: 3 },
  {
    type: 'media',
    ...between,
    toGroup: true,
    codec: 'half-rate',
    emergency: false,
    frame: { transmission: 2, sequence: 3, last: false, content },
  },
  { type: 'deliver', ...between, toGroup: true, delivery: { kind: 'status', ...flags, value: 5 } },
  { type: 'deliver', ...between, toGroup: false, delivery: { kind: 'short-data', ...flags, packet } },
  {
    type: 'reply',
    ...between,
    reply: { kind: 'inquiry', emergency: false, ofGroup: false, outcome: 'received', value: 5 },
  },
];

const encode = (message) => wire.BorderMessage.encode(borderMessage.toWire(message)).finish();

it.each(SAMPLES)('carries $type whole', (message) => {
  expect(borderMessage.fromWire(wire.BorderMessage.decode(encode(message)))).toEqual(message);
});

it.each([
  [{ ...SAMPLES[3], to: { id: 0x10000, ours: false } }, /page\.to\.id/],
  [{ ...SAMPLES[7], delivery: { kind: 'status', ...flags, value: 0xff } }, /deliver\.delivery/],
])('names what is out of range', (message, place) => {
  expect(() => borderMessage.fromWire(wire.BorderMessage.decode(encode(message)))).toThrow(place);
});

/** A border that its zone leads, with the partner's radio 7 in a call to group 200. */
function servingBorder() {
  const { border, command } = ledBorder();
  command({ type: 'foreign-id', partner: border.site, unit: 9000, homeUnit: 7, visiting: false });
  const leg = {
    callId: 'a-1',
    channel: 1,
    kind: 'conference',
    unit: 9000,
    group: 200,
    groups: [],
    codec: 'half-rate',
  };
  command({ type: 'grant', role: 'caller', ...leg });
  border.takeEffects();
  return border;
}

it('whatever a partner sends is refused, or makes the border say only what its zone accepts', () => {
  const outcomes = new Set<string>();
  fuzz(1_500, octetsNear(fc.noBias(fc.constantFrom(...SAMPLES.map(encode)))), (octets) => {
    const message = tryFromWire(borderMessage, attempt(() => wire.BorderMessage.decode(octets)).value);
    if (message instanceof WireError) return void outcomes.add('refused');
    if (message.type === 'hello') return;
    const border = servingBorder();
    border.fromPartner(message, 200);
    for (const effect of border.takeEffects()) {
      outcomes.add(effect.type);
      if (effect.type === 'send') convert.linkRequest.fromWire(convert.linkRequest.toWire(effect.message));
      if (effect.type === 'media') convert.mediaPayload.fromWire(convert.mediaPayload.toWire(effect.frame));
    }
  });
  expect([...outcomes].sort()).toEqual(['media', 'refused', 'send']);
});
