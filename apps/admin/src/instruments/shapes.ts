import { plainText, wholeText } from '@talkpath/admin-api';
import { MAX_PATTERN_S, MAX_RECORDING_S, TEST_PATTERNS, WAVEFORMS } from '@talkpath/instruments';
import { z } from 'zod';

export const sitePath = z.object({ site: wholeText(1, 0xfff) });
export const channelPath = sitePath.extend({ channel: wholeText(1, 0x3ff) });

const pattern = z.enum(TEST_PATTERNS);

export const patternOrder = z.strictObject({ pattern, seconds: z.int().min(1).max(MAX_PATTERN_S) });

export const recordingQuery = z.strictObject({
  direction: z.enum(['inbound', 'outbound']),
  receiver: plainText(100).min(1).optional().describe("For inbound. By default, the channel's first"),
  seconds: wholeText(1, MAX_RECORDING_S),
});

export const survey = z.object({
  channels: z.array(
    z.object({
      channel: z.int(),
      waveforms: z.array(z.enum(WAVEFORMS)),
      receivers: z.array(z.string()).describe('Those that work now'),
      patterns: z.array(pattern).describe('The test patterns that suit it'),
      hindrance: z.string().optional().describe('Why it cannot send one now'),
      sending: z.object({ pattern, remainingMs: z.number() }).optional(),
    }),
  ),
});
