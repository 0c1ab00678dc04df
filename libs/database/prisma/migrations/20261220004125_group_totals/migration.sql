-- CreateTable
CREATE TABLE "group_totals" (
    "subject" SMALLINT NOT NULL,
    "span" SMALLINT NOT NULL,
    "hour" INTEGER NOT NULL,
    "group_id" INTEGER NOT NULL,
    "key" INTEGER NOT NULL,
    "calls" INTEGER NOT NULL,
    "refused" INTEGER NOT NULL,
    "delayed" INTEGER NOT NULL,
    "blocked" INTEGER NOT NULL,
    "transmissions" INTEGER NOT NULL,
    "wait_ms" DOUBLE PRECISION NOT NULL,
    "longest_wait_ms" DOUBLE PRECISION NOT NULL,
    "airtime_ms" DOUBLE PRECISION NOT NULL,
    "channel_ms" DOUBLE PRECISION NOT NULL
);

-- Counts the calls that are already stored. The indexes are built afterwards, which is far quicker.
SET LOCAL work_mem = '128MB';
SET LOCAL maintenance_work_mem = '128MB';
INSERT INTO "group_totals"
SELECT subject, span, hour / span * span, group_id, key,
    count(*) FILTER (WHERE asked AND granted), count(*) FILTER (WHERE asked AND NOT granted),
    count(*) FILTER (WHERE delayed), count(*) FILTER (WHERE delayed AND NOT granted), sum(transmissions),
    sum(CASE WHEN delayed THEN wait_ms ELSE 0 END), max(CASE WHEN delayed THEN wait_ms ELSE 0 END),
    sum(airtime_ms), sum(CASE WHEN asked THEN held ELSE 0 END)
FROM (
    SELECT group_id, floor(date_part('epoch', started_at) / 3600)::int AS hour, refusal IS NULL AS granted,
        greatest(round(waited_ms), 0) AS wait_ms, shares.*
    FROM "calls", LATERAL (
        SELECT 1, key, TRUE, key = ANY(busy_sites) OR refusal IS NOT DISTINCT FROM 'congested',
            transmissions, least(airtime_ms, held), held, ARRAY[384, 24, 1]
        FROM unnest(places, place_ms) AS sites (key, held)
        UNION ALL
        SELECT 2, key, TRUE, key / 1024 = ANY(busy_sites), transmissions, least(airtime_ms, held), held, ARRAY[384, 24, 1]
        FROM unnest(legs, leg_ms) AS channels (key, held)
        UNION ALL
        SELECT 4, key, key IS NOT DISTINCT FROM caller,
            key IS NOT DISTINCT FROM caller AND (busy_sites <> '{}' OR refusal IS NOT DISTINCT FROM 'congested'),
            spoke, spoke_ms, channel_ms, ARRAY[1536, 384, 96, 24]
        FROM unnest(units, unit_transmissions, unit_ms) AS radios (key, spoke, spoke_ms)
    ) AS shares (subject, key, asked, delayed, transmissions, airtime_ms, held, spans)
    WHERE tallied
) AS shares, unnest(spans) AS span
GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 4, 5;

-- AddPrimaryKey
ALTER TABLE "group_totals" ADD CONSTRAINT "group_totals_pkey" PRIMARY KEY ("subject","span","hour","group_id","key");

-- CreateIndex
CREATE INDEX "group_totals_subject_span_key_group_id_hour_channel_ms_idx" ON "group_totals"("subject", "span", "key", "group_id", "hour", "channel_ms");

-- CreateIndex
CREATE INDEX "audit_log_at_idx" ON "audit_log"("at");
