/** A message is described once, and that gives its encoder, decoder, type and printed form. */
import {
  BitReader,
  BitWriter,
  type Decoded,
  type Encodable,
  type Flat,
  type Layout,
  struct,
} from '@talkpath/bit-layout';
import type { BandPlan } from './band-plan';

export interface Definition<Type extends string = string, L extends Layout = Layout> {
  type: Type;
  layout: L;
}

export type DecodedOf<D> =
  D extends Definition<infer Type, infer L> ? Flat<{ type: Type } & Decoded<L>> : never;
export type EncodableOf<D> =
  D extends Definition<infer Type, infer L> ? Flat<{ type: Type } & Encodable<L>> : never;

/** A message that cannot be read here. It keeps all its octets, and is sent again as it came. */
export interface Unread<Type extends string> {
  type: Type;
  opcode: number;
  manufacturer: number;
  octets: Uint8Array;
}

/** `octets` are those that the layout covers. */
export function readAs<D extends Definition>({ type, layout }: D, octets: Uint8Array, bands?: BandPlan) {
  const scope = { room: octets.length, fields: {}, bands };
  return { type, ...struct(layout).read(new BitReader(octets), scope) } as DecodedOf<D>;
}

/** Puts the fields after the octets of `head`, and fills `room` with zeros. */
export function writeAs(
  { type, layout }: Definition,
  head: number[],
  fields: Record<string, unknown>,
  room: number,
): Uint8Array {
  const writer = new BitWriter();
  try {
    struct(layout).write(writer, fields, { room, fields: {} });
  } catch (error) {
    throw new RangeError(`${type}: ${(error as Error).message}`, { cause: error });
  }
  const octets = new Uint8Array(room);
  octets.set([...head, ...writer.octets]);
  return octets;
}

export function named<D extends Definition>(definitions: readonly D[], type: string): D {
  const definition = definitions.find((each) => each.type === type);
  if (!definition) throw new RangeError(`There is no message called ${type}`);
  return definition;
}
