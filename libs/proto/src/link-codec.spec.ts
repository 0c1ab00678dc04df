import { BUNDLES, toSite, wire } from '.';

const LEAD = { type: 'lead', epoch: 9, session: 1 } as const;
const opened = (messages: Buffer[], holdMs = 0) =>
  toSite.open(wire.LinkResponse.decode(toSite.bundle(messages, holdMs)));

it('passes over what a later version put in a bundle, and counts it', () => {
  const unknown = Buffer.from([0xfa, 0x01, 0x00]);
  expect(opened([unknown, toSite.encode(LEAD)], 40)).toEqual({ messages: [LEAD], count: 2, holdMs: 40 });
});

it('refuses a bundle that is too full, holds another, or asks for too long a hold', () => {
  const leads = (count: number) => Array(count).fill(toSite.encode(LEAD));
  expect(opened(leads(BUNDLES.maxMessages), BUNDLES.maxHoldMs).messages).toHaveLength(BUNDLES.maxMessages);
  expect(() => opened(leads(BUNDLES.maxMessages + 1))).toThrow('at most 64 messages');
  expect(() => opened([toSite.bundle([], 0)])).toThrow('may not hold another');
  expect(() => opened([], BUNDLES.maxHoldMs + 1)).toThrow('holdMs');
});
