import type { BinaryWriter } from '@bufbuild/protobuf/wire';
import { type Conversion, tryFromWire, WireError } from './conversion/conversion';
import { type Bundle, linkRequest, type LinkRequest, linkResponse, type LinkResponse } from './core';
import { encoded } from './encoded';
import * as wire from './generated';

export interface Opened<Message> {
  /** Without those that only a later version understands. */
  messages: Message[];
  /** With them. */
  count: number;
  holdMs: number;
}

interface Codec<Wire> {
  encode(message: Wire, writer: BinaryWriter): BinaryWriter;
  decode(octets: Uint8Array): Wire;
}

function linkCodec<Message extends { type: string }, Wire>(
  codec: Codec<Wire>,
  conversion: Conversion<Message | (Bundle & { epoch: number }), Wire>,
) {
  const isBundle = (message: Message | Bundle): message is Bundle => message.type === 'bundle';
  const read = (received: Wire) => {
    const message = tryFromWire(conversion, received);
    if (!(message instanceof WireError)) return message;
    if (!message.unrecognised) throw message;
    return undefined;
  };
  return {
    encode: (message: Message) => encoded(codec, conversion.toWire(message)),

    bundle: (messages: Buffer[], holdMs: number) =>
      encoded(codec, conversion.toWire({ type: 'bundle', epoch: 0, messages, holdMs })),

    /** Throws if anything in it is malformed. */
    open(received: Wire): Opened<Message> {
      const outer = read(received);
      if (!outer || !isBundle(outer)) return { messages: outer ? [outer] : [], count: 1, holdMs: 0 };
      const messages: Message[] = [];
      for (const octets of outer.messages) {
        const inner = read(codec.decode(octets));
        if (inner && isBundle(inner)) throw new WireError('a bundle may not hold another');
        if (inner) messages.push(inner);
      }
      return { messages, count: Math.max(1, outer.messages.length), holdMs: outer.holdMs };
    },
  };
}

/** The two directions of the site link, as octets. */
export const fromSite = linkCodec<LinkRequest, wire.LinkRequest>(
  wire.LinkRequest,
  linkRequest as Conversion<LinkRequest | (Bundle & { epoch: number }), wire.LinkRequest>,
);
export const toSite = linkCodec<LinkResponse, wire.LinkResponse>(wire.LinkResponse, linkResponse);
