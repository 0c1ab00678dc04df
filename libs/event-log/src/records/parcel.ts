/** What a Kafka record holds. The spool keeps the same, so that draining it needs no schema. */
export interface Parcel {
  key: string;
  traceparent?: string;
  /** An `EventRecord` in protobuf. */
  value: Buffer;
}

const LENGTHS_BYTES = 2;

export function packParcel({ key, traceparent = '', value }: Parcel): Buffer {
  const keyBytes = Buffer.byteLength(key);
  const packed = Buffer.allocUnsafe(LENGTHS_BYTES + keyBytes + traceparent.length + value.length);
  packed.writeUInt8(keyBytes, 0);
  packed.writeUInt8(traceparent.length, 1);
  packed.set(value, LENGTHS_BYTES + packed.write(key + traceparent, LENGTHS_BYTES));
  return packed;
}

export function unpackParcel(packed: Buffer): Parcel {
  const [keyBytes = 0, traceBytes = 0] = packed;
  const keyEnd = LENGTHS_BYTES + keyBytes;
  const traceEnd = keyEnd + traceBytes;
  return {
    key: packed.toString('utf8', LENGTHS_BYTES, keyEnd),
    traceparent: packed.toString('utf8', keyEnd, traceEnd) || undefined,
    value: packed.subarray(traceEnd),
  };
}
