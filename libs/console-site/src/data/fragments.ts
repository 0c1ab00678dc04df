/** A data call's user data, as fragments and their acknowledgements (TS 1-A §6.5.19 to §6.5.23). */
import {
  type BitRate,
  maxPacketOctets,
  type Message,
  type MessageInit,
  type MessageOf,
  PacketAssembler,
  segmentPacket,
} from '@talkpath/nxdn-core';
import { headOf } from '@talkpath/nxdn-site';
import type { CallRequest } from '@talkpath/trunking';

/** With acknowledgements, this fits the usual time limit of a call at 4800 bps. */
export const MAX_CALL_OCTETS = 4_096;
const FRAGMENT_OCTETS = maxPacketOctets('UDCH');
const MAX_FRAGMENTS = Math.ceil(MAX_CALL_OCTETS / FRAGMENT_OCTETS);

type Header = Extract<MessageOf<'DCALL'>, { format: 'header' }>;

export const fragmentsIn = (data: Uint8Array) => Math.ceil(data.length / FRAGMENT_OCTETS);

/** One fragment, whole or `only` the blocks that were asked for again. To one radio it is confirmed. */
export function fragmentMessages(
  { request, data, bitRate }: { request: CallRequest; data: Uint8Array; bitRate: BitRate },
  at: number,
  only?: number[],
): MessageInit[] {
  const whole = segmentPacket(data.subarray(at * FRAGMENT_OCTETS, (at + 1) * FRAGMENT_OCTETS), 'UDCH');
  const asked = whole.blocks.filter(({ blockNumber }) => only?.includes(blockNumber));
  const blocks = asked.length > 0 ? asked : whole.blocks;
  const packet = {
    confirmed: request.callee !== undefined,
    selectiveRetry: asked.length > 0,
    blocks: blocks.length,
    padOctets: whole.padOctets,
    firstFragment: at === 0,
    fragmentCount: fragmentsIn(data) - 1 - at,
  };
  return [
    { type: 'DCALL', format: 'header', ...headOf(request), bitRate, packet },
    ...blocks.map(
      (block, sent) =>
        ({ type: 'DCALL', format: 'data', frameNumber: blocks.length - 1 - sent, ...block }) as const,
    ),
  ];
}

/** Gathers the fragments of one sender in one call. */
export class Reassembly {
  private fragment: { header: Header; assembler: PacketAssembler } | undefined;
  /** By how many follow. */
  private readonly whole = new Map<number, Uint8Array>();
  private total = Infinity;
  /** A header has come in this transmission. Blocks name no fragment, so without one they are of no use. */
  private open = false;

  /** Returns the user data, once, when the last of it has come. */
  hear(message: Message): { data: Uint8Array; ciphered: boolean } | undefined {
    if (message.type !== 'DCALL') return undefined;
    if (message.format === 'header') return void this.begin(message);
    if (!this.open || !this.fragment) return undefined;
    const { header, assembler } = this.fragment;
    const { fragmentCount } = header.packet;
    assembler.add(message);
    const result = assembler.result();
    if (result.state !== 'complete' || this.whole.has(fragmentCount) || fragmentCount >= MAX_FRAGMENTS)
      return undefined;
    if (this.whole.set(fragmentCount, result.userData).size !== this.total) return undefined;
    const parts = [...this.whole].sort(([a], [b]) => b - a);
    return {
      data: Uint8Array.from(parts.flatMap(([, part]) => [...part])),
      ciphered: header.cipher !== 'none',
    };
  }

  /** The transmission is over. Returns the answer that it asked for, if any. */
  close(): MessageInit | undefined {
    const { fragment, open } = this;
    this.open = false;
    if (!open || !fragment?.header.packet.confirmed) return undefined;
    const { callType, source: destination, destination: source, bitRate, packet } = fragment.header;
    const { fragmentCount } = packet;
    const answer = {
      type: 'DCALL_ACK',
      callType,
      source,
      destination,
      bitRate,
      fragmentCount,
      errorBlocks: [],
    } satisfies Partial<MessageInit>;
    if (fragmentCount >= MAX_FRAGMENTS) return { ...answer, response: 'memory-full' };
    if (this.whole.has(fragmentCount)) return { ...answer, response: 'ack' };
    const result = fragment.assembler.result();
    return result.state === 'incomplete'
      ? { ...answer, response: 'selective-retry', errorBlocks: result.missingBlocks }
      : { ...answer, response: 'full-retry' };
  }

  private begin(header: Header): void {
    const { confirmed, selectiveRetry, firstFragment, fragmentCount } = header.packet;
    this.open = !selectiveRetry || this.fragment?.header.packet.fragmentCount === fragmentCount;
    if (selectiveRetry) return;
    // Only a confirmed fragment is ever sent twice.
    if (firstFragment && !confirmed) this.whole.clear();
    if (firstFragment) this.total = fragmentCount + 1;
    this.fragment = { header, assembler: new PacketAssembler(header.packet) };
  }
}
