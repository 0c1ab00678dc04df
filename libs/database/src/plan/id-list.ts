import { Prisma } from '../generated/prisma/client';

/**
 * A subquery of these IDs, for `IN`. They go as one text, since there may be more than a statement may have parameters.
 * Under `= ANY`, Postgres would parse that text again for every row.
 */
export const idList = (ids: (number | string)[]) =>
  Prisma.sql`(SELECT unnest(${`{${ids.join()}}`}::text::int[]))`;
