/** A URL is saved in the flow and goes wherever that is exported, so it may not hold the password. */
export const passwordProblem = (url: unknown): string | undefined =>
  /:\/\/[^/@]*:.+@|[?&]password=/i.test(String(url))
    ? "url: it holds a password, which would be exported with the flow. Type it in the password field instead."
    : undefined;
