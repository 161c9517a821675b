import type { Random } from '../base/random.js';
import type { SatSession } from '../encode/sat-session.js';
import { patternWith, type Subject } from './subject.js';

/** The test in the model just found. Inputs that no clause mentions are random, so that they may detect more. */
export function testInModel(subject: Subject, sat: SatSession, random: Random): string {
  return patternWith(subject, (input) => sat.bitOf(subject.inputs[input]) ?? random.word() & 1);
}
