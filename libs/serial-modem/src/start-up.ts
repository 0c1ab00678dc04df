import {
  type Board,
  type Command,
  type Family,
  modePacket,
  nakReason,
  packetOf,
  type Settings,
  TYPE,
} from './family';
import type { SerialLine } from './serial-line';
import { SPACE_AT } from './session';

const ASK_AGAIN_MS = 500;
/** Some boards restart when their port is opened, and are deaf for 2 s. */
const MAX_TRIES = 8;

/** Resolves to the answer, which is of the command's own type or is an ACK. Frames may come before it. */
function ask(line: SerialLine, family: Family, { what, packet }: Command): Promise<Buffer> {
  let [tries, askedAtMs] = [0, -Infinity];
  return new Promise<Buffer>((resolve, reject) => {
    line.onLook = ({ packets }) => {
      for (const answer of packets) {
        const about = answer[2] === TYPE.ack || answer[2] === TYPE.nak ? answer[3] : answer[2];
        if (about !== packet[2]) continue;
        if (answer[2] !== TYPE.nak) return resolve(answer);
        return reject(new Error(`The modem refused ${what}: ${nakReason(family, answer)}`));
      }
      if (line.fault) return reject(new Error(line.fault));
      if (performance.now() - askedAtMs < ASK_AGAIN_MS) return;
      if (tries++ === MAX_TRIES)
        return reject(
          new Error(`No ${family.name} modem answers ${what}; check the port, the baud rate and the driver`),
        );
      askedAtMs = performance.now();
      line.write(packet);
    };
  }).finally(() => (line.onLook = () => undefined));
}

/** Changes nothing in the modem. */
export async function identify(line: SerialLine, family: Family): Promise<Board> {
  const request = (what: string, type: number) =>
    ask(line, family, { what, packet: packetOf(family.start, type) });
  const board = family.identify(await request('a request for its version', TYPE.version));
  if ((await request('a request for its status', TYPE.status)).length <= SPACE_AT)
    throw new Error(`The modem's firmware is too old for NXDN: ${board.description}`);
  return board;
}

export async function setUp(
  line: SerialLine,
  family: Family,
  board: Board,
  settings: Settings,
): Promise<void> {
  const enter = { what: 'NXDN mode', packet: modePacket(family, family.nxdnMode) };
  for (const command of [...board.setUp(settings), enter]) await ask(line, family, command);
}
