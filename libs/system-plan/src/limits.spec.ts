/** Each limit in docs/configuration.md, from both sides. plan.spec.ts has the standard's timers. */
import { systemPlanSchema } from '.';

const upTo = (count: number, first = 1) => Array.from({ length: count }, (_, at) => first + at);
const each = <Item>(count: number, make: (number: number) => Item) => upTo(count).map(make);

const SYSTEM = { category: 'global', code: 1 };
const siteOf = (code: number) => ({ code, controlChannel: 1, trafficChannels: [2] });
const sites = (count: number) => ({ sites: each(count, siteOf) });
const system = (more: object) => ({ system: { ...SYSTEM, ...more } });
const site = (more: object) => ({ sites: [{ ...siteOf(1), ...more }, ...upTo(40, 2).map(siteOf)] });
const unit = (more: object) => ({ units: [{ id: 1, ...more }] });
const group = (more: object) => ({ groups: [{ id: 1, ...more }, { id: '2-300' }] });
const profiles = (count: number) => ({ profiles: each(count, (at) => ({ name: `p${at}` })) });
const p25 = (more: object) => site({ p25: [{ channel: 9, unmappedUnit: 1, ...more }] });
const partner = (number: number) => ({ number, code: 1, unitIds: 2_000 + number, groupIds: 2_000 + number });
const frequencies = (channel: number) => ({ channel, outboundHz: 400e6 + channel * 1_250 });

type Limit = [what: string, most: number, plan: (count: number) => object, path: string];

const LIMITS: Limit[] = [
  ...(
    [
      ['local', 131_070, 30],
      ['regional', 16_382, 254],
      ['global', 1_022, 4_094],
    ] as const
  ).flatMap(([category, systems, most]): Limit[] => [
    [`a ${category} code`, systems, (code) => system({ category, code }), 'system.code'],
    [
      `${category} sites`,
      most,
      (n) => ({ ...system({ category }), ...sites(n) }),
      category === 'global' ? 'sites' : `sites.${most}.code`,
    ],
  ]),
  ['a name', 100, (n) => system({ name: 'é'.repeat(n) }), 'system.name'],
  [
    'an alias with its ID',
    100,
    (n) => unit({ id: '1-10000', alias: `${'a'.repeat(n - 5)}{id}` }),
    'units.0.alias',
  ],
  ...Object.entries({
    requestStatus: 207,
    cancelStatus: 207,
    retentionMs: 600_000,
    recallMs: 120_000,
    durationMs: 3_600_000,
    maxForCaller: 5,
    maxForTarget: 5,
  }).map(([key, most]): Limit => [
    key,
    most,
    (n) => system({ callBack: { [key]: n } }),
    `system.callBack.${key}`,
  ]),
  ...Object.entries({
    emergencyHoldMs: 3_660_000,
    telephoneLimitMs: 14_400_000,
    queueMs: 600_000,
    individualQueueMs: 600_000,
    patienceMs: 600_000,
    silenceMs: 604_800_000,
  }).map(([key, most]): Limit => [key, most, (n) => ({ timers: { [key]: n } }), `timers.${key}`]),
  ...Object.entries({ controlChannel: 1_023, zone: 64, maxIndividualCalls: 255 }).map(
    ([key, most]): Limit => [key, most, (n) => site({ [key]: n }), `sites.0.${key}`],
  ),
  ...Object.entries({
    broadcastFrames: 3,
    pagingGroups: 7,
    pagingFrames: 15,
    multipurposeFrames: 7,
    iterations: 15,
  }).map(([key, most]): Limit => [
    key,
    most,
    (n) => site({ superframe: { [key]: n } }),
    `sites.0.superframe.${key}`,
  ]),
  ...Object.entries({ accessGroups: 4, accessCycleFrames: 300 }).map(([key, most]): Limit => [
    key,
    most,
    (n) => site({ restriction: { [key]: n } }),
    `sites.0.restriction.${key}`,
  ]),
  ['traffic channels', 255, (n) => site({ trafficChannels: upTo(n, 2) }), 'sites.0.trafficChannels'],
  ['neighbours', 15, (n) => site({ neighbours: upTo(n, 2) }), 'sites.0.neighbours'],
  [
    'alternates',
    15,
    (n) => site({ trafficChannels: upTo(n, 2), alternateControl: upTo(n, 2) }),
    'sites.0.alternateControl',
  ],
  [
    'conventional channels',
    32,
    (n) => site({ conventional: upTo(n, 3).map((channel) => ({ channel })) }),
    'sites.0.conventional',
  ],
  ['a RAN', 63, (ran) => site({ conventional: [{ channel: 3, ran }] }), 'sites.0.conventional.0.ran'],
  [
    'blocks',
    32,
    (n) => site({ channels: [{ channel: 2, blocks: each(n, (at) => ({ site: at + 1, channel: 2 })) }] }),
    'sites.0.channels.0.blocks',
  ],
  ['a digital call sign', 8, (n) => site({ stationId: { callSign: 'A'.repeat(n) } }), 'sites.0.stationId'],
  [
    'a Morse call sign',
    20,
    (n) => site({ stationId: { callSign: 'A'.repeat(n), digital: false } }),
    'sites.0.stationId.callSign',
  ],
  ['everyS', 3_600, (everyS) => site({ stationId: { callSign: 'A', everyS } }), 'sites.0.stationId.everyS'],
  [
    'steps of frequency',
    65_535,
    (n) =>
      system({
        channelPlan: {
          baseHz: 400e6,
          stepHz: 1_250,
          channels: each(2, (at) => ({ ...frequencies(at), inboundHz: 400e6 + n * 1_250 })),
        },
      }),
    'system.channelPlan.channels.0.inboundHz',
  ],
  ['the channel map', 1_023, (n) => ({ channelMap: each(n, frequencies) }), 'channelMap'],
  ['a radio ID', 65_519, (id) => unit({ id }), 'units.0.id'],
  ['a group ID', 65_519, (id) => group({ id }), 'groups.0.id'],
  [
    'groups of a radio',
    1_000,
    (n) => ({ ...unit({ groups: [`1-${n}`] }), groups: [{ id: `1-${n}` }] }),
    'units.0.groups',
  ],
  ['sites of a radio', 4_094, (n) => unit({ sites: Array(n).fill(1) }), 'units.0.sites'],
  [
    'profiles of a radio',
    10,
    (n) => ({ ...profiles(n), ...unit({ profiles: each(n, (at) => `p${at}`) }) }),
    'units.0.profiles',
  ],
  ['mayDial', 100, (n) => unit({ mayDial: each(n, String) }), 'units.0.mayDial'],
  ['mayNotDial', 100, (n) => unit({ mayNotDial: each(n, String) }), 'units.0.mayNotDial'],
  ['talkers', 1_000, (n) => group({ talkers: upTo(n) }), 'groups.0.talkers'],
  ['members', 255, (n) => group({ members: [`2-${n + 1}`] }), 'groups.0.members'],
  ['profiles', 1_000, profiles, 'profiles'],
  ["a profile's name", 40, (n) => ({ profiles: [{ name: 'a'.repeat(n) }] }), 'profiles.0.name'],
  ['home zones', 64, (n) => ({ homeZones: each(n, (at) => ({ zone: 1, groups: [at] })) }), 'homeZones'],
  [
    'groups of a home zone',
    2_048,
    (n) => ({ homeZones: [{ zone: 1, groups: upTo(n) }] }),
    'homeZones.0.groups',
  ],
  ['partners', 64, (n) => ({ partners: each(n, (at) => ({ ...partner(at), code: at })) }), 'partners'],
  [
    'telephone numbers',
    2_000,
    (n) => ({ numbers: each(n, (at) => ({ number: `${at}`, use: 'over-dial' })) }),
    'numbers',
  ],
  [
    'digits of a number',
    21,
    (n) => ({ numbers: [{ number: `+${'1'.repeat(n)}`, use: 'over-dial' }] }),
    'numbers.0.number',
  ],
  ['a speed dial', 255, (id) => ({ numbers: [{ number: '1', use: 'speed-dial', id }] }), 'numbers.0.id'],
  [
    'P25 channels',
    8,
    (n) => site({ p25: each(n, (at) => ({ channel: at + 2, unmappedUnit: at })) }),
    'sites.0.p25',
  ],
  ['P25 ties', 64, (n) => p25({ groups: each(n, (id) => ({ p25: id, id })) }), 'sites.0.p25.0.groups'],
  [
    'P25 radios',
    4_096,
    (n) =>
      p25({
        units: [
          { p25: 1, id: 2 },
          { p25: 2, id: 3, count: n - 1 },
        ],
      }),
    'sites.0.p25.0.units',
  ],
  [
    'radios with 1,000 groups each',
    5_000,
    (n) => ({ ...unit({ id: `1-${n}`, groups: ['1-1000'] }), groups: [{ id: '1-1000' }] }),
    'units.0',
  ],
  [
    'groups that take 1,000 talkers from a profile',
    5_000,
    (n) => ({ profiles: [{ name: 'p', talkers: upTo(1_000) }], groups: [{ id: `1-${n}`, profiles: ['p'] }] }),
    'groups.0',
  ],
  [
    'lent groups that do',
    5_000,
    (n) => ({
      profiles: [{ name: 'p', talkers: upTo(1_000) }],
      partners: [{ ...partner(1), groupIds: `301-${300 + n}`, profiles: ['p'] }],
    }),
    'partners.0',
  ],
];

function faultsOf(more: object): string[] {
  const plan = { system: SYSTEM, ...sites(1), units: [{ id: '1-9' }], groups: [{ id: '1-300' }], ...more };
  return systemPlanSchema.safeParse(plan).error?.issues.map(({ path }) => path.join('.')) ?? [];
}

it.each(LIMITS)('%s: takes %d, and refuses one more at its place', (_, most, planWith, path) => {
  expect(faultsOf(planWith(most))).toEqual([]);
  expect(faultsOf(planWith(most + 1))).toContain(path);
});
