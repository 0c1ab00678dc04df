import { type Element, invalid, oneOf, spare, struct, uint } from '@talkpath/bit-layout';

/** TS 1-A §6.5.3, §6.5.4. */
export const NULL_ID = 0;
export const CONTROLLER_ID = 0xfff0;
export const TELEPHONE_ID = 0xfff1;
export const CONVENTIONAL_TELEPHONE_ID = 0xfff5;
export const ALL_ID = 0xffff;

export const isStandardId = (id: number) => id > NULL_ID && id < CONTROLLER_ID;

export const unit = uint(16, (id) => id <= TELEPHONE_ID || id === CONVENTIONAL_TELEPHONE_ID || id === ALL_ID);
export const group = uint(16, (id) => id < CONTROLLER_ID || id === ALL_ID);

export type Category = 'global' | 'regional' | 'local';

export interface SystemId {
  category: Category;
  system: number;
}

export interface LocationId extends SystemId {
  site: number;
}

const category = oneOf(2, { 0: 'global', 1: 'local', 2: 'regional' });
const SYSTEM_BITS: Record<Category, number> = { global: 10, regional: 14, local: 17 };

/** All zeros and all ones are reserved (TS 1-A §6.5.2). */
const code = (width: number) => uint(width, (value) => value > 0 && value < 2 ** width - 1);

export const locationId: Element<LocationId> = {
  read(reader, scope) {
    const kind = category.read(reader, scope);
    const bits = SYSTEM_BITS[kind];
    return {
      category: kind,
      system: code(bits).read(reader, scope),
      site: code(22 - bits).read(reader, scope),
    };
  },
  write(writer, value, scope) {
    category.write(writer, value.category, scope);
    const bits = SYSTEM_BITS[value.category];
    code(bits).write(writer, value.system, scope);
    code(22 - bits).write(writer, value.site, scope);
  },
  print: (value) => `${value.category}/${value.system}/${value.site}`,
};

/** The 19-bit Location ID without a site code. A short system code sits at the front. */
export const systemId: Element<SystemId> = {
  read(reader, scope) {
    const kind = category.read(reader, scope);
    const system = code(SYSTEM_BITS[kind]).read(reader, scope);
    reader.uint(17 - SYSTEM_BITS[kind]);
    return { category: kind, system };
  },
  write(writer, value, scope) {
    if (value === undefined) invalid('it is missing');
    category.write(writer, value.category, scope);
    code(SYSTEM_BITS[value.category]).write(writer, value.system, scope);
    writer.uint(17 - SYSTEM_BITS[value.category], 0);
  },
  print: (value) => `${value.category}/${value.system}`,
};

export const sameSystem = (a: SystemId, b: SystemId) => a.category === b.category && a.system === b.system;

/** TS 1-A table 6.3-4. */
export const ranOfSite = (site: number) => site % 64;

/** The home system of one party to an inter-system message (TS 1-A §6.5.16). */
export const partyLocation = struct({
  of: oneOf(2, { 1: 'destination', 2: 'source' }),
  _: spare(3),
  home: systemId,
});
