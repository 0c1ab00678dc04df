import { addBenchCommand } from './bench/command';
import { addCaCommand } from './ca/command';
import { addClusterCommand } from './cluster/command';
import { addDecodeCommand } from './decode/command';
import { addDrillCommand } from './drill/command';
import { addListCommands } from './lists/command';
import { addRadioCommand } from './radio/command';
import { addRecordCommands } from './records/command';
import { addRunCommand } from './run/command';
import { addProvisionCommand } from './provision/command';
import { addSimulateCommand } from './simulate/command';
import { addSiteCommand } from './site/command';
import { addUpCommand } from './up/command';
import { runProgram } from './program';

runProgram([
  addUpCommand,
  addClusterCommand,
  addRunCommand,
  addCaCommand,
  addProvisionCommand,
  addListCommands,
  addRecordCommands,
  addSiteCommand,
  addRadioCommand,
  addDecodeCommand,
  addSimulateCommand,
  addBenchCommand,
  addDrillCommand,
]);
