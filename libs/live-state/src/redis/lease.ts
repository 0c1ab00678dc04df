import { convert, wire } from '@talkpath/proto';
import { type Claim, LEASE_MS, type LeaseAnswer } from '@talkpath/site-link';
import type { CallStatus, Checkpoint, ZoneId } from '@talkpath/trunking';
import type { Redis } from 'ioredis';
import type { LeaseStore } from '../port';
import { key } from './connection';

// Epochs stay strings, since Lua would print a number this large in exponent form.
const CLAIM = `
  local held = redis.call('EXISTS', KEYS[1])
  local highest = redis.call('GET', KEYS[2]) or '0'
  local epoch = tonumber(ARGV[1])
  if epoch == 0 or epoch < tonumber(highest) or (held == 1 and ARGV[2] == '0') then return {0, held, highest} end
  redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[3])
  redis.call('SET', KEYS[2], ARGV[1])
  return {1, held, ARGV[1], epoch > tonumber(highest) and redis.call('GET', KEYS[3])}`;

const SAVE = `if tonumber(ARGV[1]) >= tonumber(redis.call('GET', KEYS[2]) or '0') then redis.call('SET', KEYS[3], ARGV[2]) end`;

export class RedisLease implements LeaseStore {
  private readonly keys: string[];
  private readonly encoded = new WeakMap<CallStatus, Uint8Array>();

  constructor(
    private readonly redis: Redis,
    zone: ZoneId = 1,
  ) {
    // Zone 1's have no prefix, so that during an upgrade a version that knew no zones contends for the same lease.
    const prefix = zone === 1 ? '' : `zone-${zone}:`;
    this.keys = ['lease', 'epoch', 'checkpoint'].map((name) => key(prefix + name));
  }

  async claim({ epoch, outrank }: Claim): Promise<LeaseAnswer> {
    const reply = await this.redis.callBuffer(
      'EVAL',
      CLAIM,
      this.keys.length,
      ...this.keys,
      epoch,
      outrank ? 1 : 0,
      LEASE_MS,
    );
    const [won, held, highest, saved] = reply as [number, number, Buffer, Buffer?];
    return {
      won: won === 1,
      held: held === 1,
      epoch: Number(highest.toString()),
      checkpoint: saved ? read(saved) : undefined,
    };
  }

  async save(epoch: number, checkpoint: Checkpoint): Promise<void> {
    // Messages end to end are one message, so each call is encoded only once, however often it is saved.
    const parts = checkpoint.calls.map((call) => {
      const octets = this.encoded.get(call) ?? encode({ calls: [call], queue: [] });
      this.encoded.set(call, octets);
      return octets;
    });
    const octets = Buffer.concat([...parts, encode({ calls: [], queue: checkpoint.queue })]);
    await this.redis.eval(SAVE, this.keys.length, ...this.keys, epoch, octets);
  }
}

const encode = ({ calls, queue }: Checkpoint) =>
  wire.ZoneStatus.encode(
    convert.zoneStatus.toWire({ calls, queue, sites: [], alarms: [], callBacks: [] }),
  ).finish();

/** A checkpoint that cannot be read must not stop a takeover. */
function read(octets: Buffer): Checkpoint | undefined {
  try {
    const { calls, queue } = convert.zoneStatus.fromWire(wire.ZoneStatus.decode(octets));
    return { calls, queue };
  } catch {
    return undefined;
  }
}
