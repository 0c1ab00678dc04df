# Three repeaters' discriminators and modulators, on one sound card of three channels or more.
# The frequencies are only examples. Transmit on those that you are licensed for.
leadMs: 50
channels:
  - { channel: 1, outboundHz: 451012500, inboundHz: 456012500 }
  - { channel: 2, outboundHz: 451037500, inboundHz: 456037500 }
  - { channel: 3, outboundHz: 451062500, inboundHz: 456062500 }

radios:
  - name: card
    driver: stream
    transmit: false
    format: s16
    sampleRate: 48000
    deviationHz: 3000 # at full scale
    inbound: { pipe: inbound.fifo }
    outbound: { pipe: outbound.fifo }
