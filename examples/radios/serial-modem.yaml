# The control channel on a sound card, and each traffic channel on a modem. docs/serial-modems.md says why.
# The frequencies are only examples. Transmit on those that you are licensed for.
leadMs: 50
channels:
  - { channel: 1, outboundHz: 451012500, inboundHz: 456012500 }
  - { channel: 2, outboundHz: 451037500, inboundHz: 456037500 }
  - { channel: 3, outboundHz: 451062500, inboundHz: 456062500 }

radios:
  - name: card
    driver: stream
    channels: [1]
    transmit: false
    format: s16
    sampleRate: 48000
    deviationHz: 3000
    inbound: { pipe: inbound.fifo }
    outbound: { pipe: outbound.fifo }
  - { name: mmdvm, driver: mmdvm, channels: [2], transmit: false, port: /dev/ttyACM0, baud: 460800 }
  - { name: dvm, driver: dvm, channels: [3], transmit: false, port: /dev/ttyUSB0 }
