/** The time of day, but never stepping. */
export const steadyNowMs = () => performance.timeOrigin + performance.now();
