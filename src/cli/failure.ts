import { InputError } from '../base/input-error.js';
import { BudgetExceeded, type Resource } from '../base/budget.js';
import { printable } from './printable.js';
import { writeMessage, writeOutput } from './standard-output.js';

export const EXIT = { yes: 0, no: 1, badInput: 2, outOfBudget: 3, internalError: 70 } as const;

/** Tells the user why a command stopped, and sets the exit code. `unfinished` joins the JSON if a budget ran out. */
export function reportFailure(
  error: unknown,
  json: boolean,
  unfinished?: (reason: string, cause: Resource) => object,
): void {
  let message: string;
  let details = {};
  if (error instanceof InputError) {
    process.exitCode = EXIT.badInput;
    message = error.message;
    details = { file: error.location.file, line: error.location.line };
  } else if (error instanceof BudgetExceeded) {
    process.exitCode = EXIT.outOfBudget;
    message = error.message;
    details = unfinished?.(message, error.resource) ?? {};
  } else {
    // Node's own exit code for an exception is 1, which a script would read as "not equivalent".
    process.exitCode = EXIT.internalError;
    message = `internal error, please report it: ${error instanceof Error ? error.stack : String(error)}`;
  }
  writeMessage(`revdd: ${printable(message)}\n`);
  try {
    if (json) writeOutput(`${JSON.stringify({ error: message, ...details })}\n`);
  } catch (lost) {
    // If that was the first failure too, it has been told.
    if ((lost as Error).message !== message) reportFailure(lost, false);
  }
}
