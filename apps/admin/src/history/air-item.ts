import type { AirRecord } from '@talkpath/database';
import type { AirItem } from '@talkpath/history-view';
import { decodeMessage, describeMessage, encodeMessage, type MessageContext } from '@talkpath/nxdn-core';
import * as p25 from '@talkpath/p25-core';

export const airItemOf = ({ octets, ...record }: AirRecord): AirItem => ({
  ...record,
  hex: Buffer.from(octets).toString('hex'),
  text: fieldsOf({ ...record, octets }),
});

/**
 * The log does not say whether a message was P25's, or on a control channel, or whether its site names channels by frequency.
 * The right reading is the one that has the logged type and accounts for every octet.
 */
export function fieldsOf({
  octets,
  type,
  direction,
}: Pick<AirRecord, 'octets' | 'type' | 'direction'>): string {
  const word = p25.decodeMessage(octets, direction);
  if (word?.type === type) return p25.describeMessage(word).slice(type.length).trim();
  let fallback = '';
  for (const kind of ['control', 'traffic'] as const) {
    for (const dfa of [false, true]) {
      const context: MessageContext = { link: `${kind}-${direction}`, dfa };
      const { message } = decodeMessage(octets, context);
      if (message?.type !== type) continue;
      const fields = describeMessage(message).slice(type.length).trim();
      fallback ||= fields;
      try {
        if (encodeMessage(message, { ...context, room: octets.length }).length === octets.length)
          return fields;
      } catch {
        // It can be read, but not as this context would have sent it.
      }
    }
  }
  return fallback;
}
