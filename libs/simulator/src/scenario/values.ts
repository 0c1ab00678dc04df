/** The plain values of a scenario. */
import { idRange, idsOf } from '@talkpath/system-plan';
import { z } from 'zod';

export const MAX_SECONDS = 86_400;

export const id = z.number().int().min(1).max(0xffef);
export const ids = idRange.transform(idsOf);
/** Of a P25 radio. */
export const address = z.number().int().min(1).max(0xfffffc);
export const speech = z.number().min(0.02).max(1_200);
export const site = z.number().int().min(1);
export const share = z.number().min(0).max(1);
export const seconds = z.number().min(0).max(MAX_SECONDS);

/** One site at nominal strength, several with their strengths in dB, or out of range of all. */
export const place = z
  .union([site, z.literal('nowhere'), z.record(z.string().regex(/^\d+$/), z.number().min(-60).max(60))], {
    error: 'expected a site code, "nowhere", or strengths in dB such as { 1: 0, 2: -10 }',
  })
  .transform((written): Map<number, number> => {
    if (typeof written === 'number') return new Map([[written, 0]]);
    return new Map(
      written === 'nowhere' ? [] : Object.entries(written).map(([code, levelDb]) => [Number(code), levelDb]),
    );
  });
