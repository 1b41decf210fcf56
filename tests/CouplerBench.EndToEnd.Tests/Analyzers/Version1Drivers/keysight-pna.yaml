name: keysight-pna
title: Keysight PNA, PNA-L, PNA-X, E5080, P50xx
identity: '^(Keysight|Agilent)[^,]*,\s*(N52\d\d|N338\d|E83\d\d|E880\d|E5080|P50\d\d|P93\d\d|M93\d\d|M98\d\d)'
compound: true

prepare: ["FORM REAL,64", "FORM:BORD SWAP"]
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

# SING and GRO never finish on a manual or external trigger.
sweep:
  single: [TRIG:SOUR IMM, SENS1:SWE:MODE SING, "*OPC?"]
  averaged: [TRIG:SOUR IMM, SENS1:AVER:CLE, "SENS1:SWE:GRO:COUN {averages}", SENS1:SWE:MODE GRO, "*OPC?"]
  averaging-on: [SENS1:AVER:MODE SWEEP, SENS1:AVER ON]
  averaging-off: SENS1:AVER OFF
  averaging-state: SENS1:AVER?

axis: ["CALC1:PAR:SEL '{name}'", "CALC1:X?"]

correction:
  query: "CALC1:PAR:SEL '{name}';:CALC1:CORR:IND?"
  corrected: ^MAST
  interpolated: ^(INT|DELT)
  uncorrected: ^(NONE|INV)
  full-type: ^Full (\d)

facts:
  ports: SYST:CAP:HARD:PORT:COUN?
  min-frequency: SYST:CAP:FREQ:MIN?
  max-frequency: SYST:CAP:FREQ:MAX?
  impedance: SENS:CORR:IMP:INP:MAGN?
  sweep-time: SENS1:SWE:TIME?
  calibration-name: SENS1:CORR:CSET:ACT? NAME
  calibration-type: CALC1:CORR:TYPE? # Of the trace that the correction query selected last.
  calibration-date: CSET:DATE? "{calibration}"

recall: ['SENS1:CORR:CSET:ACT "{calibration}",1', "*OPC?"]
release: [TRIG:SOUR IMM, SENS1:SWE:MODE CONT]

unconfirmed: [facts.min-frequency, facts.max-frequency, facts.impedance]
