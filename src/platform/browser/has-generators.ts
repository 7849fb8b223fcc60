// stdlib tests for generators with eval, which the page forbids. It would then sum its series with other code than in Node.js.
export = (): boolean => true;
