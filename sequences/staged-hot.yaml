# yaml-language-server: $schema=../docs/schemas/sequence.schema.json
# One of three stages that this part must pass. Each stage has a file of its own.
name: Staged 30 dB coupler, hot
part: STAGED-30
revision: A
stage: hot
stages: [incoming, hot, final]

sweep: { start: 100 MHz, stop: 1 GHz, points: 91, if-bandwidth: 1 kHz, power: 0 dBm }

steps:
  # The chamber is an instrument of the bench file, and answers this itself.
  - { ask: temperature, from: chamber, query: "TEMP?", unit: °C, min: 83, max: 87 }
  - connect: { P1: vna1, P4: vna2, P2: load, P3: load }
  - measure: isolation
  - connect: { P2: vna1, P4: vna2, P1: load, P3: load }
    say: Reverse the coupler.
  - measure: coupling

limits:
  - { quantity: coupling, nominal: 30 dB, tolerance: 1 dB }
  - { quantity: directivity, min: 22 dB }
  # Point by point, against the run that decides this unit's incoming stage.
  - { quantity: coupling, change-from: incoming, max: ±0.3 dB }
