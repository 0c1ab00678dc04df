/** A `WatchRegistersResponse` made in pieces, since encoding a full register at once would hold up the site's links. */
import { setImmediate as breathe } from 'node:timers/promises';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { convert, type Provision, wire } from '@talkpath/proto';
import type { HomeUpdate } from '@talkpath/trunking';

const RECORDS_AT_ONCE = 2_000;
const FIELDS = { update: 2, home: 1 };

const updateOf = (part: Provision) =>
  convert.provision.toWire(part).update ?? { home: undefined, visitors: [] };
const field = (number: number, pieces: Uint8Array[]) =>
  new BinaryWriter().tag(number, WireType.LengthDelimited).bytes(Buffer.concat(pieces)).finish();

/** Messages that are laid end to end read as one, with their lists joined. */
async function inPieces<Entry>(entries: Entry[], encode: (some: Entry[]) => BinaryWriter) {
  const pieces: Uint8Array[] = [];
  for (let at = 0; at === 0 || at < entries.length; at += RECORDS_AT_ONCE) {
    pieces.push(encode(entries.slice(at, at + RECORDS_AT_ONCE)).finish());
    await breathe();
  }
  return pieces;
}

/** It changes seldom, so the result is worth keeping. */
export async function encodeHome(home: HomeUpdate): Promise<Uint8Array> {
  const encode = (some: Partial<HomeUpdate>) => {
    const part = updateOf({ home: { ...home, units: [], groups: [], ...some }, visitors: [] }).home;
    return part ? wire.HomeUpdate.encode(part) : new BinaryWriter();
  };
  return field(FIELDS.home, [
    ...(await inPieces(home.units, (units) => encode({ units }))),
    ...(await inPieces(home.groups, (groups) => encode({ groups }))),
  ]);
}

/** `home` is from `encodeHome`. */
export async function encodeRegisters(
  { network, visitors }: Omit<Provision, 'home'>,
  home?: Uint8Array,
): Promise<Uint8Array> {
  const head = { ...convert.provision.toWire({ network, visitors: [] }), update: undefined };
  const places = await inPieces(visitors, (some) => wire.RegisterUpdate.encode(updateOf({ visitors: some })));
  return Buffer.concat([
    wire.WatchRegistersResponse.encode(head).finish(),
    field(FIELDS.update, home ? [home, ...places] : places),
  ]);
}
