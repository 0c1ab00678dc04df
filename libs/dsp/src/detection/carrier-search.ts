import { powerSpectrum } from '../filters/fourier';

const RESOLUTION_HZ = 200;
const MOST_SEGMENTS = 12;

/**
 * The centre, in Hz, of the strongest signal about `widthHz` wide within each of the distances `withinHz` of
 * 0 Hz. A distance within which nothing stands out of the noise gives no entry.
 */
export function findCarriers(
  iq: Float32Array,
  sampleRate: number,
  widthHz: number,
  withinHz: number[],
): number[] {
  const size = 2 ** Math.ceil(Math.log2(sampleRate / RESOLUTION_HZ));
  const segments = Math.min(MOST_SEGMENTS, Math.floor(iq.length / 2 / size));
  if (segments < MOST_SEGMENTS / 2) return [];
  const power = powerSpectrum(iq, size, segments);
  // Many receivers have a spike at 0 Hz.
  power.fill((power[size / 2 - 2] + power[size / 2 + 2]) / 2, size / 2 - 1, size / 2 + 2);
  const floor = power.slice().sort()[size >> 1];
  const binHz = sampleRate / size;
  const reach = Math.round(widthHz / 2 / binHz);

  const weigh = (centre: number) => {
    let excess = 0;
    let moment = 0;
    for (let bin = Math.max(0, centre - reach); bin <= Math.min(size - 1, centre + reach); bin++) {
      excess += power[bin] - floor;
      moment += (power[bin] - floor) * bin;
    }
    return { excess, centroid: moment / excess };
  };

  return withinHz.flatMap((distanceHz) => {
    const span = Math.min(size / 2 - 1, Math.floor(distanceHz / binHz));
    let best = weigh(size / 2);
    for (let bin = size / 2 - span; bin <= size / 2 + span; bin += 4) {
      const here = weigh(bin);
      if (here.excess > best.excess) best = here;
    }
    return best.excess > floor * reach
      ? [(weigh(Math.round(best.centroid)).centroid - size / 2) * binHz]
      : [];
  });
}
