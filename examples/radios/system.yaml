# One site of three channels, for the radio files beside this one. docs/first-call.md goes through them.
system:
  name: First site
  code: 100
  bitRate: 4800

sites:
  - code: 1
    controlChannel: 1
    trafficChannels: [2, 3]

groups:
  - { id: 200, alias: Test }

units:
  - id: 1001-1004
    alias: Radio {id}
