import { CONTROLLER_ID, TELEPHONE_ID } from '@talkpath/nxdn-core';
import { countOf, FORCED_MODES, idRange, systemPlanSchema } from '@talkpath/system-plan';
import { z } from 'zod';
import { FAULTS, SITE_FAULTS } from '../core/faults';
import { p25 } from '../p25/schema';
import { TALK_OUTCOMES } from '../radio/events';
import { pattern } from './pattern';
import { order, radios, step, telephone } from './people';
import { address, id, ids, MAX_SECONDS, seconds, share, site } from './values';

const fault = z
  .strictObject({
    at: seconds,
    for: seconds.default(MAX_SECONDS),
    fault: z.enum(FAULTS),
    site: site.optional(),
    channel: z.number().int().optional(),
    zone: z.number().int().optional(),
    from: z.number().int().optional(),
  })
  .refine(
    ({ fault: kind, site: code }) => SITE_FAULTS.some((ofSite) => ofSite === kind) === (code !== undefined),
    `${SITE_FAULTS.join(', ')} take a site, and the other faults do not`,
  )
  .refine(
    ({ fault: kind, channel }) => (kind === 'radio') === (channel !== undefined),
    'a radio fault takes a channel',
  );

/** What an operator changes in the plan during the run. */
const change = z.union(
  [
    z.strictObject({ at: seconds, site, mode: z.enum(['auto', ...FORCED_MODES]) }),
    z.strictObject({ at: seconds, site, set: z.record(z.string(), z.unknown()) }),
    z.strictObject({ at: seconds, unit: id, enabled: z.boolean() }),
    z.strictObject({ at: seconds, group: id, enabled: z.boolean() }),
  ],
  'expected at, with either site and mode or set, or unit or group and enabled',
);

const ON_AIR = ['sees', 'never'] as const;
const OTHERS = { telephone: TELEPHONE_ID, controller: CONTROLLER_ID };
const other = z.enum(['telephone', 'controller']).transform((name) => OTHERS[name]);
const OF_RADIO = ['hears', 'getsDataOf', 'displays', 'outcomes', 'registeredAt', 'linkWithinMs'] as const;

const expectation = z
  .strictObject({
    site: site.optional(),
    /** In this order, with any others between. */
    sees: z.array(pattern).min(1).optional(),
    never: z.array(pattern).min(1).optional(),
    radio: z
      .union(
        [z.union([other, address]).transform((unit) => [unit]), ids],
        'expected an ID, a range, telephone or controller',
      )
      .optional(),
    hears: z.union([address, other], 'expected an ID, or telephone').optional(),
    /** All that the other radio sent, once each and in order. */
    getsDataOf: id.optional(),
    displays: z.array(z.string()).optional(),
    /** The share of the talker's speech that must be heard; by default all of it. */
    atLeast: share.optional(),
    atMost: share.optional(),
    outcomes: z.array(z.enum(TALK_OUTCOMES)).optional(),
    registeredAt: z.union([site, z.enum(['nowhere', 'any'])]).optional(),
    linkWithinMs: z.number().positive().optional(),
  })
  .refine(
    (written) => {
      const [onAir, ofRadio] = [ON_AIR, OF_RADIO].map((keys) =>
        keys.some((key) => written[key] !== undefined),
      );
      return (
        onAir !== ofRadio &&
        onAir === (written.site !== undefined) &&
        ofRadio === (written.radio !== undefined)
      );
    },
    `an expectation is a site with ${ON_AIR.join(' or ')}, or a radio with ${OF_RADIO.join(' or ')}`,
  );

const scenarioFields = z.strictObject({
  name: z.string().max(200).optional(),
  seconds: seconds.positive().default(10),
  seed: z.number().int().min(0).default(1),
  plan: systemPlanSchema.optional(),
  /** A system file, relative to the scenario. */
  planFile: z.string().optional(),
  /** A second system, whose sites and channels have other numbers. */
  partnerPlan: systemPlanSchema.optional(),
  air: z
    .strictObject({
      model: z.enum(['samples', 'frames']).default('samples'),
      ebN0Db: z.number().min(-10).max(100).optional(),
      /** Each radio is off frequency by up to this much. */
      offsetHz: z.number().min(0).max(2_000).default(0),
      frameLoss: share.default(0),
    })
    .prefault({}),
  backhaul: z
    .strictObject({
      delayMs: z.number().min(0).max(10_000).default(2),
      jitterMs: z.number().min(0).max(10_000).default(1),
      loss: share.default(0),
    })
    .prefault({}),
  radios: z.array(radios).default([]),
  script: z.array(step).default([]),
  p25: p25.optional(),
  telephone: telephone.optional(),
  orders: z.array(order).default([]),
  chatter: z
    .strictObject({
      from: seconds.default(0),
      until: seconds.default(MAX_SECONDS),
      callsPerMinute: z.number().positive().max(100_000),
      talkS: z.number().min(0.1).max(600).default(3),
      talkback: share.default(0.5),
      emergency: share.default(0),
      otherServices: share.optional(),
      roamsPerMinute: z.number().min(0).max(600).default(0),
    })
    .optional(),
  conversations: z
    .strictObject({
      from: seconds.default(0),
      until: seconds.default(MAX_SECONDS),
      groups: ids,
      talkS: z.number().min(0.1).max(600).default(2),
      restS: z.number().min(0.1).max(3_600).default(2),
    })
    .optional(),
  faults: z.array(fault).default([]),
  randomFaults: z
    .strictObject({
      from: seconds.default(0),
      until: seconds,
      everyS: z.number().min(0.1),
      kinds: z
        .array(z.enum(FAULTS))
        .min(1)
        .default([...FAULTS]),
    })
    .optional(),
  changes: z.array(change).default([]),
  expect: z.array(expectation).default([]),
  /** The most that the radios may lose. It takes every member of a group to be on the air throughout. */
  losses: z
    .partialRecord(
      z.enum(['callsDropped', 'voiceFramesLost', 'queuedLost', 'doubleGrants', 'grantGapMs']),
      z.number().min(0),
    )
    .optional(),
});

export type Scenario = z.output<typeof scenarioFields>;
export type Expectation = Scenario['expect'][number];

const MAX_NAMED_RADIOS = 1_000_000;

/** Counted as the file has them, since reading a range writes it out. */
function boundRanges(written: unknown, context: z.RefinementCtx): unknown {
  const field = (value: unknown, key: string) => (value as Record<string, unknown> | null)?.[key];
  const ranges = Object.entries({ radios: 'id', script: 'radio', expect: 'radio' }).flatMap(([list, key]) =>
    [field(written, list)].flat().flatMap((entry) => idRange.safeParse(field(entry, key)).data ?? []),
  );
  if (countOf(ranges) > MAX_NAMED_RADIOS)
    context.addIssue({
      code: 'custom',
      message: `with ranges written out, radios, script and expect name over ${MAX_NAMED_RADIOS.toLocaleString('en')} radios`,
    });
  return written;
}

const checked = scenarioFields.superRefine(
  ({ plan, planFile, radios, script, expect, p25: crowd }, context) => {
    const complain = (path: (string | number)[], message: string) =>
      context.addIssue({ code: 'custom', path, message });
    if (!plan === !planFile) complain(['plan'], 'a scenario takes either plan or planFile');
    const units = new Set<number>();
    radios.forEach((entry, at) => {
      const repeated = entry.id.find((unit) => units.size === units.add(unit).size);
      if (repeated) complain(['radios', at, 'id'], `radio ${repeated} is listed twice`);
    });
    const known = (path: (string | number)[], named: number[] = []) => {
      const stranger = named.find((unit) => !units.has(unit) && !Object.values(OTHERS).includes(unit));
      if (stranger) complain(path, `there is no simulated radio ${stranger}`);
    };
    script.forEach(({ radio }, at) => known(['script', at, 'radio'], radio));
    crowd?.radios.forEach(({ id: unit }, at) => {
      if (units.size === units.add(unit).size)
        complain(['p25', 'radios', at, 'id'], `radio ${unit} is listed twice`);
    });
    const p25Units = new Set(crowd?.radios.map(({ id: unit }) => unit));
    crowd?.script.forEach(({ radio }, at) => {
      if (!p25Units.has(radio))
        complain(['p25', 'script', at, 'radio'], `there is no simulated P25 radio ${radio}`);
    });
    expect.forEach(({ radio, hears, getsDataOf }, at) => {
      known(['expect', at, 'radio'], radio);
      if (hears) known(['expect', at, 'hears'], [hears]);
      if (getsDataOf) known(['expect', at, 'getsDataOf'], [getsDataOf]);
    });
  },
  { when: ({ issues }) => issues.length === 0 },
);

export const scenarioSchema = z.preprocess(boundRanges, checked);
