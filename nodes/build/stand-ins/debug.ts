// Replaces the logger that stdlib uses for its own debugging. That logger needs Node.js, and a shared page has none.
export = () => (): void => undefined;
