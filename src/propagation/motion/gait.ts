import { poseOf } from "../body/pose";
import { mirrored, type Vector } from "../body/vector";
import { always, type Activity, type Motion } from "./motion";

/**
 * A gait as Fourier series over one stride. There is a row for the sky, for the head and for each bone of the left side.
 * A row has the x, y and z of the mean, then those of cos φ, of sin φ, of cos 2φ, and so on.
 */
export type Harmonics = readonly (readonly number[])[];

/** The right side does what the left side did half a stride before, in a mirror. */
export function gaitOf(activity: Activity, periodS: number, harmonics: Harmonics): Motion {
  function directionsAt(phase: number, rows: Harmonics): Vector[] {
    const terms = [1];
    for (let n = 1; 3 * terms.length < rows[0].length; n++) terms.push(Math.cos(n * phase), Math.sin(n * phase));
    const sum = (row: readonly number[], axis: number): number =>
      terms.reduce((total, term, i) => total + term * row[3 * i + axis], 0);
    return rows.map((row) => [sum(row, 0), sum(row, 1), sum(row, 2)]);
  }
  const bones = harmonics.slice(2);
  return {
    periodS,
    poseAt(timeS) {
      const phase = 2 * Math.PI * ((timeS / periodS) % 1);
      return poseOf([...directionsAt(phase, harmonics), ...directionsAt(phase + Math.PI, bones).map(mirrored)]);
    },
    ...always(activity),
  };
}
