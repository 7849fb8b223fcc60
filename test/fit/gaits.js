// Fits the walk and the run to two of CMU's recordings, as a few harmonics of each bone's direction.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { readBvh } = require("../../dist/src/formats/bvh/read");
const { directionsOf, mirroredDirections } = require("../../dist/src/propagation/body/pose");
const { gaitOf } = require("../../dist/src/propagation/motion/gait");
const { STRIDE_S } = require("../../dist/src/propagation/motion/motion");
const { limbTravel, playing } = require("../../dist/src/propagation/motion/recording");

const [HARMONICS, INSTANTS] = [3, 64];
/** Both were recorded at 120 frames a second, though run.bvh says 30. */
const RECORDED_HZ = 120;

const range = (count) => Array.from({ length: count }, (_, i) => i);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const rounded = (value) => Number(value.toFixed(3)) + 0;

/** The lag, between 0.5 and 1.5 s, after which the poses repeat best. */
function strideOf(motion, durationS) {
  const misfit = (lagS) =>
    mean(
      range(100).map((i) => {
        const timeS = ((durationS - lagS) * i) / 99;
        return limbTravel(motion.poseAt(timeS), motion.poseAt(timeS + lagS));
      }),
    );
  const lagsS = range(200).map((i) => 0.5 + i / 200);
  return lagsS
    .filter((lagS) => lagS < 0.7 * durationS)
    .reduce((best, one) => (misfit(one) < misfit(best) ? one : best));
}

/** One stride: the mean of the recording's last whole strides, and of their mirror images half a stride later. */
function meanStride(motion, durationS, strideS) {
  const strides = Math.floor(durationS / strideS);
  const at = (stride, i) =>
    directionsOf(motion.poseAt(durationS - strideS * (strides - stride - (i % INSTANTS) / INSTANTS)));
  return range(INSTANTS).map((i) => {
    const poses = range(strides).flatMap((one) => [at(one, i), mirroredDirections(at(one, i + INSTANTS / 2))]);
    return range(6).map((row) => range(3).map((axis) => mean(poses.map((pose) => pose[row][axis]))));
  });
}

function fitGait(file, periodS) {
  const recording = readBvh(readFileSync(file, "utf8").replaceAll("\r", ""), RECORDED_HZ, console.warn);
  const motion = playing(recording);
  const strideS = strideOf(motion, recording.durationS);
  const stride = meanStride(motion, recording.durationS, strideS);
  const terms = [() => 1];
  for (let n = 1; n <= HARMONICS; n++) terms.push(...[Math.cos, Math.sin].map((f) => (phase) => 2 * f(n * phase)));
  // The phase is π/2 where the left thigh swings furthest forwards.
  const LEFT_THIGH = 4;
  const part = (row, axis, term, shift) =>
    mean(stride.map((pose, i) => pose[row][axis] * term((2 * Math.PI * i) / INSTANTS + shift)));
  const shift = Math.atan2(part(LEFT_THIGH, 1, terms[1], 0), part(LEFT_THIGH, 1, terms[2], 0));
  const harmonics = range(6).map((row) =>
    terms.flatMap((term) => range(3).map((axis) => rounded(part(row, axis, term, shift)))),
  );
  const gait = gaitOf("walking", 1, harmonics);
  const travel = mean(
    range(INSTANTS).map((i) => limbTravel(gait.poseAt(i / INSTANTS), gait.poseAt((i + 1) / INSTANTS))),
  );
  return { periodS: rounded(strideS), limbSpeed: rounded((travel * INSTANTS) / (periodS ?? strideS)), harmonics };
}

/** `folder` holds walk.bvh and run.bvh. docs/body.md says where they come from. */
const fitGaits = (folder) => ({
  WALK: fitGait(join(folder, "walk.bvh"), STRIDE_S),
  RUN: fitGait(join(folder, "run.bvh")),
});

module.exports = { fitGaits };
