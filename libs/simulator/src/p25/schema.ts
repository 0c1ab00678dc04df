/** The part of a scenario that says what P25 radios there are, and what their users do. IDs are P25's own. */
import { z } from 'zod';
import { address, seconds, site, speech } from '../scenario/values';

const group = z.number().int().min(1).max(0xffff);

const radio = z.strictObject({
  id: address,
  site,
  channel: z.number().int().min(1).max(1023),
  group,
  /** By default the channel's. */
  nac: z.number().int().min(0).max(0xfff).optional(),
  ciphered: z.boolean().default(false),
});

const step = z
  .strictObject({
    at: seconds,
    radio: address,
    talk: speech.optional(),
    say: z.string().optional(),
    hangUp: z.literal(true).optional(),
    alarm: z.literal(true).optional(),
    to: address.optional(),
    emergency: z.boolean().optional(),
  })
  .refine(
    ({ talk, say, hangUp, alarm }) =>
      [talk, say, hangUp, alarm].filter((action) => action !== undefined).length === 1,
    'a step takes exactly one of talk, say, hangUp, alarm',
  );

export const p25 = z.strictObject({ radios: z.array(radio).default([]), script: z.array(step).default([]) });

export type P25Crowd = z.output<typeof p25>;
