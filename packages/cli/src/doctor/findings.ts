import { codeOf, messageOf } from "@threadbus/core";

export interface Finding {
  /** What was checked, such as `account docs`. */
  check: string;
  status: "ok" | "warning" | "failed";
  /** What was found; for a failure, also how to mend it. */
  message: string;
}

/** What a check found: that all is well, in words; a warning; or nothing worth a line. */
export type Outcome = string | { warning: string } | undefined;

/** Runs one check, and tells whether it did not fail. */
export type Check = (name: string, work: () => Outcome | Promise<Outcome>) => Promise<boolean>;

export function checker(onFinding: (finding: Finding) => void, conceal: (text: string) => string): Check {
  return async (check, work) => {
    const tell = (status: Finding["status"], text: string): void =>
      onFinding({ check, status, message: conceal(text).replace(/\s*\n\s*/g, " ") });
    try {
      const outcome = await work();
      if (typeof outcome === "string") tell("ok", outcome);
      else if (outcome) tell("warning", outcome.warning);
      return true;
    } catch (error) {
      if (codeOf(error) === "cancelled") throw error;
      tell("failed", messageOf(error));
      return false;
    }
  };
}
