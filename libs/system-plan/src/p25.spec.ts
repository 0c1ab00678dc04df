import { channelsOf, nxdnChannelsOf } from './channels';
import { systemPlanSchema } from './plan';

const channel = { channel: 9, groups: [{ p25: 7455, id: 200 }], unmappedUnit: 1900 };
const read = (...p25: object[]) =>
  systemPlanSchema.safeParse({
    system: { code: 1 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2], p25 }],
    units: [{ id: '1900-1910' }],
    groups: [{ id: 200 }],
  });

it('gives a P25 channel a radio, but not an NXDN modem', () => {
  const [site] = read(channel).data.network.sites;
  expect([channelsOf(site), nxdnChannelsOf(site), site.p25[0].nac]).toEqual([[1, 2, 9], [1, 2], 0x293]);
});

it.each([
  [[{ channel: 2 }], '0.channel: channel 2 is used twice at site 1'],
  [[{ nac: 0xf7e }], '0.nac: this NAC is for receivers only'],
  [[{ unmappedUnit: 5 }], '0.unmappedUnit: there is no radio 5'],
  [[{ groups: [{ p25: 1, id: 201 }] }], '0.groups.0.id: there is no group 201'],
  [[{ groups: [1, 2].map((p25) => ({ p25, id: 200 })) }], '0.groups.1.id: 200 is mapped twice'],
  [
    [
      {
        units: [
          { p25: 10, id: 1901, count: 3 },
          { p25: 12, id: 1905 },
        ],
      },
    ],
    '0.units.1.p25: 12 is mapped twice',
  ],
  [[{ units: [{ p25: 10, id: 1899, count: 2 }] }], '0.units.0.id: 1900 is mapped twice'],
  [[{ units: [{ p25: 10, id: 65519, count: 2 }] }], '0.units.0.count: this runs past the highest ID, 65519'],
  [[{ outboundHz: 460e6 }], '0.inboundHz: outboundHz and inboundHz go together'],
  [[{}, { channel: 10 }], '1.unmappedUnit: another P25 channel uses 1900; each needs its own'],
])('refuses %j', (changes, problem) => {
  const { error } = read(...changes.map((change) => ({ ...channel, ...change })));
  expect(error.issues.map(({ path, message }) => `${path.slice(3).join('.')}: ${message}`)).toEqual([
    problem,
  ]);
});
