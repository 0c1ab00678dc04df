import { BinaryWriter } from '@bufbuild/protobuf/wire';

/** A writer that has grown past this is let go. */
const MAX_KEPT_OCTETS = 4_096;

let spare: BinaryWriter | undefined;

/** For hot paths. A new writer for each message would take memory outside the heap, which is slow to get and to collect. */
export function encoded<Message>(
  codec: { encode(message: Message, writer: BinaryWriter): BinaryWriter },
  message: Message,
): Buffer {
  const writer = spare ?? new BinaryWriter();
  // One that throws is left half written.
  spare = undefined;
  const octets = codec.encode(message, writer).finish();
  if (octets.length <= MAX_KEPT_OCTETS) spare = writer;
  return Buffer.from(octets);
}

/** The serializer of a stream whose messages have been encoded already. */
export const asOctets = (octets: Buffer) => octets;
