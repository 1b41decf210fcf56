# yaml-language-server: $schema=../docs/schemas/driver.schema.json
name: keysight-pna
title: Keysight PNA, PNA-L, PNA-X, M937x, P937x
identity: '^(Keysight|Agilent)[^,]*,\s*(N52\d\d|N338\d|E83\d\d|E880\d|P93\d\d|M93\d\d)'
compound: true
most-commands: 100

prepare: ["FORM REAL,64", "FORM:BORD SWAP", SENS1:SWE:TRIG:MODE CHAN]
format: float64
errors: SYST:ERR?

settings:
  spacing: { set: "SENS1:SWE:TYPE {value}", get: "SENS1:SWE:TYPE?" }
  start: { set: "SENS1:FREQ:STAR {value}", get: "SENS1:FREQ:STAR?" }
  stop: { set: "SENS1:FREQ:STOP {value}", get: "SENS1:FREQ:STOP?" }
  points: { set: "SENS1:SWE:POIN {value}", get: "SENS1:SWE:POIN?" }
  if-bandwidth: { set: "SENS1:BWID {value}", get: "SENS1:BWID?" }
  power: { set: "SOUR1:POW {value}", get: "SOUR1:POW?" }
  averages: { set: "SENS1:AVER:COUN {value}", get: "SENS1:AVER:COUN?" }

# Our traces have names of their own and are not displayed, so the user's screen stays as it is.
traces:
  list: CALC1:PAR:CAT:EXT?
  remove: "CALC1:PAR:DEL '{name}'"
  define: "CALC1:PAR:EXT '{name}','{parameter}'"
  confirm: { query: "CALC1:PAR:CAT:EXT?", reply: "{name},{parameter}" }
  read: ["CALC1:PAR:SEL '{name}'", "CALC1:DATA? SDATA"]
  together: true

# SING and GRO never finish on a manual or external trigger.
sweep:
  single: [TRIG:SOUR IMM, SENS1:SWE:MODE SING, "*OPC?"]
  averaged: [TRIG:SOUR IMM, SENS1:AVER:CLE, "SENS1:SWE:GRO:COUN {averages}", SENS1:SWE:MODE GRO, "*OPC?"]
  averaging-on: [SENS1:AVER:MODE SWEEP, SENS1:AVER ON]
  averaging-off: SENS1:AVER OFF
  averaging-state: SENS1:AVER?

segments:
  begin: [SENS1:SWE:TYPE LIN, SENS1:SEGM:DEL:ALL]
  each:
    - "SENS1:SEGM{segment}:ADD"
    - "SENS1:SEGM{segment}:FREQ:STOP {stop}"
    - "SENS1:SEGM{segment}:FREQ:STAR {start}"
    - "SENS1:SEGM{segment}:SWE:POIN {points}"
    - "SENS1:SEGM{segment}:BWID {if-bandwidth}"
    - "SENS1:SEGM{segment} ON"
  end: [SENS1:SEGM:BWID:CONT ON, SENS1:SEGM:POW:CONT OFF, SENS1:SWE:TYPE SEGM]
  bandwidth: "SENS1:SEGM{segment}:BWID?"

raw:
  read: ["CALC1:PAR:SEL '{name}'", "CALC1:DATA? RDATA"]
  switch-term: "a{receiver}/b{receiver},{source}"

axis: ["CALC1:PAR:SEL '{name}'", "CALC1:X?"]

# DELT tells of delta-match terms, and not of interpolation.
correction:
  query: "CALC1:PAR:SEL '{name}';:CALC1:CORR:IND?"
  corrected: ^(MAST|DELT)
  interpolated: ^INT
  uncorrected: ^(NONE|INV)
  type: "CALC1:PAR:SEL '{name}';:CALC1:CORR:TYPE?"
  full-type: ^Full (\d+)
  partial-type: ^(Resp|Enh)
  ports: '\(([\d, ]+)\)'

state:
  - { of: port-extension, query: "SENS1:CORR:EXT?" }
  - { of: fixture, query: "CALC1:PAR:SEL '{name}';:CALC1:FSIM:STAT?" }
  - { of: offset, query: "CALC1:PAR:SEL '{name}';:CALC1:OFFS:MAGN?" }
  - { of: trace-math, query: "CALC1:PAR:SEL '{name}';:CALC1:MATH:FUNC?", neutral: ^NORM }
  - { of: power, query: "SOUR1:POW:COUP?", neutral: '^\+?(1|ON)$' }
  - { of: power, query: "SOUR1:POW:SLOP:STAT?" }
  - { of: frequency-offset, query: "SENS1:FOM:STAT?", option: true }
  - { of: trigger, query: "SENS1:SWE:TRIG:MODE?", neutral: ^CHAN }

facts:
  ports: SYST:CAP:HARD:PORT:COUN?
  min-frequency: SYST:CAP:FREQ:MIN?
  max-frequency: SYST:CAP:FREQ:MAX?
  impedance: SENS:CORR:IMP:INP:MAGN?
  sweep-time: SENS1:SWE:TIME?
  calibration-name: SENS1:CORR:CSET:ACT? NAME
  calibration-date: CSET:DATE? "{calibration}"

recall: ['SENS1:CORR:CSET:ACT "{calibration}",1', "*OPC?"]
release: [ABOR, TRIG:SOUR IMM, SENS1:SWE:MODE CONT]
