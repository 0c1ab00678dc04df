/** The parts of a scenario that say what radios there are, and what their users, the telephone and the operator do. */
import { ALL_ID, CONTROLLER_ID, fromHex, maxPacketOctets, STATUS } from '@talkpath/nxdn-core';
import { DELIVERY_KINDS, REMOTE_ORDERS } from '@talkpath/trunking';
import { z } from 'zod';
import { TELEPHONE_ACTIONS } from '../core/exchange';
import { KEY_OCTETS } from '../radio/ciphers/key-stream';
import { ACCESS_CLASSES, MANNERS, radioTimers } from '../radio/settings';
import { MAX_DATA_OCTETS } from '../radio/traffic/data-transfer';
import { id, ids, place, seconds, speech } from './values';

const hex = z
  .string('expected hex digits, in quotes')
  .regex(/^([0-9a-f]{2})+$/i, 'expected pairs of hex digits')
  .transform(fromHex);
const digits = z
  .string('expected digits, in quotes')
  .regex(/^[\d*#]{1,18}$/, 'expected 1 to 18 of 0-9, * and #');
const status = z.union(
  [
    z.number().int().min(1).max(207),
    z.enum(Object.keys(STATUS) as (keyof typeof STATUS)[]).transform((name) => STATUS[name]),
  ],
  `expected 1 to 207, or one of ${Object.keys(STATUS).join(', ')}`,
);
const anyGroup = z.union([id, z.literal('all').transform(() => ALL_ID)], 'expected a group ID, or all');

const key = z
  .strictObject({
    cipher: z.enum(['scramble', 'DES', 'AES']),
    keyId: z.number().int().min(0).max(63).default(1),
    octets: hex,
  })
  .refine(
    ({ cipher, octets }) => octets.length === KEY_OCTETS[cipher],
    'a key is 2 octets for scramble, 8 for DES and 32 for AES',
  );

export const radios = z.strictObject({
  id: ids,
  site: place,
  group: id,
  /** When it is switched on; by default at a random moment early in the run. */
  on: z.union([seconds, z.literal(false)]).optional(),
  offsetHz: z.number().min(-2_000).max(2_000).optional(),
  homeSystem: z.number().int().min(1).max(131_070).optional(),
  alias: z
    .string()
    .regex(/^[\x20-\x7e]{0,14}$/, 'expected at most 14 ASCII characters')
    .optional(),
  timers: radioTimers.optional(),
  access: z.enum(ACCESS_CLASSES).optional(),
  incoming: z.enum(MANNERS).optional(),
  priorityGroups: z.array(id).optional(),
  fullRate: z.boolean().optional(),
  roams: z.boolean().optional(),
  esn: hex.refine(({ length }) => length === 6, 'expected 12 hex digits').optional(),
  key: key.optional(),
  conventional: z
    .strictObject({
      channel: z.number().int().min(1).max(1023),
      ran: z.number().int().min(1).max(63).default(1),
    })
    .optional(),
});

const ACTIONS = [
  'talk',
  'say',
  'data',
  'shortData',
  'status',
  'inquire',
  'command',
  'monitor',
  'letGo',
  'hangUp',
  'select',
  'moveTo',
  'power',
] as const;
const TARGETS = ['to', 'toGroup', 'dial', 'speedDial'] as const;
const count = <Key extends string>(written: Partial<Record<Key, unknown>>, keys: readonly Key[]) =>
  keys.filter((name) => written[name] !== undefined).length;

export const step = z
  .strictObject({
    at: seconds,
    radio: ids,
    /** Seconds of made-up speech. */
    talk: speech.optional(),
    /** A recording whose speech to send, relative to the scenario. */
    say: z.string().optional(),
    /** Octets of made-up data, as these three. */
    data: z.number().int().min(1).max(MAX_DATA_OCTETS).optional(),
    shortData: z.number().int().min(1).max(maxPacketOctets('UPCH')).optional(),
    withData: z.number().int().min(1).max(maxPacketOctets('FACCH1')).optional(),
    status: status.optional(),
    inquire: z.literal(true).optional(),
    command: z.enum(REMOTE_ORDERS).optional(),
    /** Seconds. */
    monitor: z.number().int().min(1).max(255).optional(),
    to: z
      .union(
        [id, z.literal('controller').transform(() => CONTROLLER_ID)],
        'expected a unit ID, or controller',
      )
      .optional(),
    /** The code of the system that `to` belongs to. */
    inSystem: z.number().int().min(1).max(131_070).optional(),
    interrupt: z.boolean().optional(),
    toGroup: anyGroup.optional(),
    dial: digits.optional(),
    speedDial: z.number().int().min(1).max(255).optional(),
    broadcast: z.boolean().optional(),
    confirmed: z.boolean().optional(),
    silent: z.boolean().optional(),
    emergency: z.boolean().optional(),
    fullRate: z.boolean().optional(),
    letGo: z.literal(true).optional(),
    hangUp: z.literal(true).optional(),
    select: id.optional(),
    moveTo: place.optional(),
    power: z.enum(['on', 'off', 'cut']).optional(),
  })
  .refine((written) => count(written, ACTIONS) === 1, `a step takes exactly one of ${ACTIONS.join(', ')}`)
  .refine((written) => count(written, TARGETS) <= 1, `a step takes at most one of ${TARGETS.join(', ')}`)
  .refine(
    (written) =>
      count(written, ['dial', 'speedDial', 'withData']) === 0 || count(written, ['talk', 'say']) === 1,
    'dial, speedDial and withData go with talk or say',
  );

const oneParty = [
  (written: { unit?: number; group?: number }) => count(written, ['unit', 'group']) === 1,
  'expected either unit or group',
] as const;

export const telephone = z.strictObject({
  lines: z.number().int().min(1).max(255).default(1),
  script: z
    .array(
      z
        .strictObject({
          at: seconds,
          does: z.enum(TELEPHONE_ACTIONS),
          unit: id.optional(),
          group: id.optional(),
          seconds: speech.default(1),
          digits: digits.optional(),
        })
        .refine(...oneParty),
    )
    .default([]),
});

/** What an operator has the network do to a radio or a group. */
export const order = z
  .strictObject({
    at: seconds,
    order: z.enum([
      'register',
      'authenticate',
      'status',
      'inquiry',
      ...REMOTE_ORDERS,
      'acknowledge',
      'call-back',
      'cancel-call-back',
      'list',
    ]),
    zone: z.number().int().optional(),
    /** What a call-back is for. */
    callee: id.optional(),
    calledGroup: id.optional(),
    unit: id.optional(),
    group: anyGroup.optional(),
    status: status.optional(),
  })
  .refine(
    ({ order: kind, ...written }) =>
      kind === 'list' ? count(written, ['unit', 'group']) === 0 : oneParty[0](written),
    'expected either unit or group, or with list neither',
  )
  .refine(
    ({ order: kind, group }) => group === undefined || DELIVERY_KINDS.some((sent) => sent === kind),
    'this order takes a unit',
  )
  .refine(
    ({ order: kind, status: value }) => (kind === 'status') === (value !== undefined),
    'status goes with the order status',
  );

export type Step = z.output<typeof step>;
export type Order = z.output<typeof order>;
