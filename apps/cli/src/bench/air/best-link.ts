import {
  type BitRate,
  DEFAULT_STRUCTURE,
  FRAME_TIMING,
  frameRole,
  superframeLength,
} from '@talkpath/nxdn-core';

/**
 * The median link time of a system that takes no time to think (TS 1-C §7.2). The button is pressed at any moment. The
 * radio asks in the slot of the frame that it is hearing, is assigned in the first frame from the echo on that may
 * carry the assignment, and talks when it has changed channel. Without `paging`, every frame may.
 */
export function bestLinkMs(bitRate: BitRate, paging = true): number {
  const { frameMs, echoFrames, channelChangeMs } = FRAME_TIMING[bitRate];
  const structure = DEFAULT_STRUCTURE[bitRate];
  const times = Array.from({ length: superframeLength(structure) * frameMs }, (_, pressedAtMs) => {
    let frame = Math.floor(pressedAtMs / frameMs) + echoFrames;
    while (paging && frameRole(structure, frame).kind !== 'paging') frame++;
    return (frame + 1) * frameMs + channelChangeMs - pressedAtMs;
  });
  return times.sort((a, b) => a - b)[(times.length >> 1) - 1];
}
