/** Elements that describe a site and its channels (TS 1-A §6.5.31 to §6.5.38). */
import {
  BitReader,
  bitSet,
  type Element,
  flag,
  oneOf,
  type Scope,
  spare,
  struct,
  uint,
  when,
  withDefault,
} from '@talkpath/bit-layout';
import { locationId } from './identities';

const nonZero = (width: number) => uint(width, (value) => value > 0);

export const channelStructure = struct({
  broadcastFrames: nonZero(2),
  pagingGroups: nonZero(3),
  pagingFrames: nonZero(4),
  multipurposeFrames: uint(3),
  iterations: nonZero(4),
});
export type ChannelStructure = ReturnType<typeof channelStructure.read>;

export const serviceInformation = {
  services: bitSet([
    'multi-site',
    'multi-system',
    'location-registration',
    'group-registration',
    'authentication',
    'composite-control',
    'voice',
    'data',
    'short-data',
    'status',
    'telephone',
    'ip',
  ]),
  _services: spare(4),
};
export type SiteService = ReturnType<typeof serviceInformation.services.read>[number];

const restrictionFields = struct({
  access: flag,
  maintenance: flag,
  _1: spare(2),
  accessCycleFrames: withDefault(
    oneOf(
      4,
      Array.from({ length: 16 }, (_, code) => 20 * code),
    ),
    0,
  ),
  accessGroups: bitSet([4, 3, 2, 1]),
  registrationBarred: flag,
  callsBarred: flag,
  _2: spare(9),
  isolated: flag,
});
export const restriction = withDefault(restrictionFields, {});
export type Restriction = ReturnType<typeof restriction.read>;

/** Spare in version 1.3. Later versions announce direct frequency assignment here. 0 means set by the system. */
export const channelAccess = withDefault(
  struct({
    dfa: flag,
    stepHz: when(({ fields }) => fields.dfa === true, oneOf(2, { 0: 0, 2: 1_250, 3: 3_125 })),
    baseHz: when(
      ({ fields }) => fields.dfa === true,
      oneOf(3, { 1: 100e6, 2: 330e6, 3: 400e6, 4: 750e6, 7: 0 }),
    ),
    _1: when(({ fields }) => fields.dfa !== true, spare(5)),
    _2: spare(18),
  }),
  {},
);
export type ChannelAccess = ReturnType<typeof channelAccess.read>;

/** The frequency of an outbound or inbound frequency number; `undefined` if the site does not announce it. */
export function directFrequencyHz(
  { baseHz, stepHz }: ChannelAccess,
  frequencyNumber: number,
): number | undefined {
  return baseHz && stepHz ? baseHz + stepHz * frequencyNumber : undefined;
}

export const byNumber = ({ dfa }: Scope) => !dfa;
export const byFrequency = ({ dfa }: Scope) => dfa;
export const channel = uint(10);

const outboundFrequency = { bandwidthHz: oneOf(2, { 0: 6_250, 1: 12_500 }), outbound: uint(16) };
export const directChannel = struct({ ...outboundFrequency, inbound: uint(16) });

const adjacentSite = struct({
  location: locationId,
  _1: spare(1),
  /** From later versions of the standard. */
  isolated: flag,
  siteNumber: nonZero(4),
  channel: when(byNumber, channel),
  direct: when(byFrequency, struct(outboundFrequency)),
});
export type AdjacentSite = ReturnType<typeof adjacentSite.read>;
export type AdjacentSiteInit = Parameters<typeof adjacentSite.write>[1];

/** As many entries as the functional channel holds. An unused one has a null Location ID. */
export const adjacentSites: Element<AdjacentSite[], AdjacentSiteInit[]> = {
  read(reader, scope) {
    const entryOctets = scope.dfa ? 6 : 5;
    const sites = [];
    do {
      const entry = reader.bytes(entryOctets);
      if (entry[0] | entry[1] | entry[2]) sites.push(adjacentSite.read(new BitReader(entry), scope));
    } while (reader.bitsLeft >= entryOctets * 8);
    return sites;
  },
  write(writer, sites, scope) {
    for (const site of sites) adjacentSite.write(writer, site, scope);
  },
  print: (sites) => sites.map((site) => adjacentSite.print(site)).join(''),
};
