#!/usr/bin/env node
require(process.argv[2] === 'decode' ? '../dist/decode.js' : '../dist/talkpath.js');
