/** The real and imaginary parts of a value with an angle in degrees. */
export const fromPolar = (magnitude: number, degrees: number): [number, number] => [
  magnitude * Math.cos((degrees * Math.PI) / 180),
  magnitude * Math.sin((degrees * Math.PI) / 180),
];
