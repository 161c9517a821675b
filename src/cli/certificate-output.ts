import type { CertificateOptions } from '../check/certificates.js';
import type { AnyDesign } from '../circuit/boolean-function.js';
import { InputError } from '../base/input-error.js';
import { writeAtomically } from '../node/files.js';

/** What an answer tells of `--certificate`, and its `certificate` in JSON. */
export type CertificateOutcome =
  { readonly file: string; readonly bytes: number } | { readonly file: null; readonly reason: string };

/** Writes a certificate if one is found. The verdict stands either way. */
export async function writeCertificate(
  file: string,
  [a, b]: readonly [AnyDesign, AnyDesign | undefined],
  options: CertificateOptions,
  wrote: (path: string) => void,
): Promise<CertificateOutcome> {
  const { certify } = await import('../check/certificates.js');
  const found = await certify(a, b, options).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    return { certificate: null, reason: error.message };
  });
  if (found.certificate === null) return { file: null, reason: found.reason };
  writeAtomically(file, found.certificate);
  wrote(file);
  return { file, bytes: found.certificate.length };
}

export function certificateLines(outcome: CertificateOutcome | undefined): string[] {
  return outcome?.file === null ? [`No certificate: ${outcome.reason}.`] : [];
}
