# yaml-language-server: $schema=../docs/schemas/sequence.schema.json
# A coupler with one coupled port. No step names P4, so it has none.
name: Three-port 30 dB coupler
part: SINGLE-30
revision: A

sweep: { start: 100 MHz, stop: 1 GHz, points: 91, if-bandwidth: 3 kHz, power: 0 dBm }

steps:
  - connect: { P1: vna1, P2: vna2, P3: load }
  - measure: [insertion-loss, return-loss]
  - connect: { P1: vna1, P3: vna2, P2: load }
    say: Move port 2's cable to the coupled port.
  - measure: coupling
  - connect: { P2: vna1, P3: vna2, P1: load }
    say: Reverse the coupler.
  # Only the weak signal needs the slow sweep.
  - measure: isolation
    if-bandwidth: 300 Hz

limits:
  - { quantity: insertion-loss, max: 0.3 dB }
  - { quantity: vswr, port: P1, max: 1.15 }
  - { quantity: coupling, nominal: 30 dB, tolerance: 1 dB }
  - { quantity: directivity, min: 24 dB, to: 500 MHz }
  - { quantity: directivity, min: 20 dB }
