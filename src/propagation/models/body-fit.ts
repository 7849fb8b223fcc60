// Written by `npm run fit`, from NICTA's 27 losses. Change test/fit/constants.js, not this file.
import { marked } from "./provenance";

export const FITTED = marked("fitted", "nictaFit", {
  antennasLossDb: 25.8,
  roomDb: -73.6,
  walkingEchoesDb: -57.9,
  runningEchoesDb: -56.2,
  sigmaDb: 6.1,
});
