/** The telephone numbers that mean something to the system: speed dials outwards, and direct numbers inwards. */
import { z } from 'zod';
import { HIGHEST_ID } from './id-range';
import type { Complain } from './network';

const HIGHEST_SPEED_DIAL = 255;

/** As the PBX writes it. */
export const DIALLABLE = /^\+?[\d*#]{1,21}$/;

export const telephoneNumber = z.strictObject({
  number: z
    .string('expected digits, in quotes')
    .regex(DIALLABLE, 'expected up to 21 of 0-9, * and #, after an optional +'),
  use: z.enum(['speed-dial', 'radio', 'group', 'over-dial']),
  id: z
    .int()
    .min(1)
    .max(HIGHEST_ID)
    .optional()
    .describe(
      'The speed dial, radio or group. Blank for a radio or group: its ID is dialled after the number',
    ),
  unbarred: z.boolean().optional().describe('A speed dial that dialling rules do not bar'),
});
export type TelephoneNumber = z.output<typeof telephoneNumber>;

export const telephoneFields = { numbers: z.array(telephoneNumber).max(2_000).optional() };

export function checkNumbers({ numbers = [] }: { numbers?: TelephoneNumber[] }, complain: Complain): void {
  const [listed, codes] = [new Set<string>(), new Set<number>()];
  numbers.forEach(({ number, use, id, unbarred }, at) => {
    const fault = (key: keyof TelephoneNumber, message: string) => complain(['numbers', at, key], message);
    if (listed.size === listed.add(number).size) fault('number', `number ${number} is listed twice`);
    if (use === 'over-dial' && id !== undefined) fault('id', 'the caller dials the ID, so leave it out');
    if (use !== 'speed-dial') return unbarred && fault('unbarred', 'this is for a speed dial');
    if (id === undefined || id > HIGHEST_SPEED_DIAL)
      fault('id', `a speed dial needs an ID from 1 to ${HIGHEST_SPEED_DIAL}`);
    else if (codes.size === codes.add(id).size) fault('id', `speed dial ${id} is listed twice`);
  });
}
