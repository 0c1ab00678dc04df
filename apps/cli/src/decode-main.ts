/** `talkpath decode` alone, which starts sooner than the whole command. */
import { addDecodeCommand } from './decode/command';
import { runProgram } from './program';

runProgram([addDecodeCommand]);
