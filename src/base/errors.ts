/** A refusal meant for the user: its message names the cause and the remedy. */
export class WbanError extends Error {
  override name = "WbanError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A short rendering of any value, for an error message. */
export function quote(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The message of the error that `check` throws, if it throws one. */
export function refusalOf(check: () => unknown): string | undefined {
  try {
    return void check();
  } catch (error) {
    return messageOf(error);
  }
}
