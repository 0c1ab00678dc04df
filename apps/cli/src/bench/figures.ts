export const rounded = (value: number, places = 1) => Math.round(10 ** places * value) / 10 ** places;

/** Of an even number of values, the upper of the middle two. */
export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
