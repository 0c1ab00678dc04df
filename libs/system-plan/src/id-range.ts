import { z } from 'zod';

/** The highest standard unit or group ID (TS 1-A §6.5.3, §6.5.4). */
export const HIGHEST_ID = 0xffef;

const HINT = `expected an ID from 1 to ${HIGHEST_ID}, or a range such as 1001-1020`;

export interface IdRange {
  first: number;
  last: number;
}

/** One ID, or a range written `first-last`. */
export const idRange = z.union([z.number(), z.string()], HINT).transform((written, context): IdRange => {
  const match = /^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/.exec(String(written));
  const first = Number(match?.[1]);
  const last = Number(match?.[2] ?? first);
  if (first >= 1 && first <= last && last <= HIGHEST_ID) return { first, last };
  context.addIssue({ code: 'custom', message: `${HINT}, not ${JSON.stringify(written)}` });
  return z.NEVER;
});

/** The same, kept as text, for the parts of a plan that are stored as they were written. */
export const idSpan = idRange.transform(({ first, last }) => `${first}-${last}`);

export function rangeOf(span: string): IdRange {
  const [first, last] = span.split('-').map(Number);
  return { first, last };
}

export const idsOf = ({ first, last }: IdRange) =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

export const countOf = (ranges: IdRange[]) =>
  ranges.reduce((sum, { first, last }) => sum + last - first + 1, 0);
