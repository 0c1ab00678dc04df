-- AlterTable
ALTER TABLE "system" ADD COLUMN     "numbers" JSONB,
ADD COLUMN     "telephone_limit_ms" INTEGER;

-- AlterTable
ALTER TABLE "sites" ADD COLUMN     "p25" JSONB;

-- AlterTable
ALTER TABLE "groups" ADD COLUMN     "dispatched" BOOLEAN NOT NULL DEFAULT false;
