/** Writes BVH files of a person whose pose is known, as different exporters would. */
const RADIANS = Math.PI / 180;

/** Each joint: its parent, and its offset in cm to the left, upwards and forwards. The arms hang down. */
const side = (name, x) => ({
  [`${name} collar`]: ["chest", [2 * x, 20, 0]],
  [`${name} shoulder`]: [`${name} collar`, [17 * x, 0, 0]],
  [`${name} elbow`]: [`${name} shoulder`, [0, -30, 0]],
  [`${name} wrist`]: [`${name} elbow`, [0, -25, 0]],
  [`${name} hip`]: ["pelvis", [9 * x, -5, 0]],
  [`${name} knee`]: [`${name} hip`, [0, -42, 0]],
  [`${name} ankle`]: [`${name} knee`, [0, -42, 0]],
});
const JOINTS = {
  pelvis: [undefined, [0, 0, 0]],
  chest: ["pelvis", [0, 25, 0]],
  head: ["chest", [0, 35, 0]],
  ...side("left", 1),
  ...side("right", -1),
};

const times = (a, b) => a.map((row) => b[0].map((_, j) => row.reduce((sum, value, k) => sum + value * b[k][j], 0)));
const transposed = (a) => a[0].map((_, j) => a.map((row) => row[j]));
const IDENTITY = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

function rotation(axis, degrees) {
  const [matrix, i, j] = [structuredClone(IDENTITY), (axis + 1) % 3, (axis + 2) % 3];
  const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
  [matrix[i][i], matrix[i][j], matrix[j][i], matrix[j][j]] = [cos, -sin, sin, cos];
  return matrix;
}

/** The angles a, b and c for which a matrix is R(i, a)·R(j, b)·R(k, c), with `order` such as "ZXY". */
function eulerAngles(m, order) {
  const [i, j, k] = [...order].map((name) => "XYZ".indexOf(name));
  const sign = (i + 1) % 3 === j ? 1 : -1;
  const angles = [
    Math.atan2(-sign * m[j][k], m[k][k]),
    Math.asin(sign * m[i][k]),
    Math.atan2(-sign * m[i][j], m[i][i]),
  ];
  return angles.map((angle) => angle / RADIANS);
}

/**
 * `anglesAt(timeS)` gives for some joints the degrees [forwards, to the left, turned to the left].
 * `axes` takes left, up and forwards to the file's x, y and z. `nameOf` names a joint, or gives "" to leave it out.
 */
function bvhOf(anglesAt, { frames = 30, rateHz = 30, ...exporter } = {}) {
  const {
    unit = 1,
    axes = IDENTITY,
    orders = ["ZXY"],
    nameOf = (joint) => joint.replace(" ", "_"),
    positions,
  } = exporter;
  const offsetOf = (joint) => times(axes, transposed([JOINTS[joint][1]])).map(([value]) => value * unit);
  const listed = [];
  function header(joint) {
    const [order, moves] = [orders[listed.length % orders.length], positions || joint === "pelvis"];
    listed.push({ joint, order, moves });
    const channels = [
      ...(moves ? [..."XYZ"] : []).map((axis) => `${axis}position`),
      ...[...order].map((axis) => `${axis}rotation`),
    ];
    const children = Object.keys(JOINTS).filter((child) => JOINTS[child][0] === joint && nameOf(child));
    const next = Object.keys(JOINTS).find((child) => JOINTS[child][0] === joint) ?? joint;
    return [
      ...[`${joint === "pelvis" ? "ROOT" : "JOINT"} ${nameOf(joint)}`, "{", `OFFSET ${offsetOf(joint).join(" ")}`],
      `CHANNELS ${channels.length} ${channels.join(" ")}`,
      ...(children.length ? children.flatMap(header) : ["End Site", "{", `OFFSET ${offsetOf(next).join(" ")}`, "}"]),
      "}",
    ];
  }
  const lines = ["HIERARCHY", ...header("pelvis"), "MOTION", `Frames: ${frames}`, `Frame Time: ${1 / rateHz}`];
  for (let frame = 0; frame < frames; frame++) {
    const angles = anglesAt(frame / rateHz);
    const values = listed.flatMap(({ joint, order, moves }) => {
      const [forwards = 0, left = 0, turned = 0] = angles[joint] ?? [];
      const own = [rotation(1, turned), rotation(0, -forwards), rotation(2, left)].reduce(times);
      return [
        ...(positions === "added" ? [0, 0, 0] : moves ? offsetOf(joint) : []),
        ...eulerAngles([axes, own, transposed(axes)].reduce(times), order),
      ];
    });
    lines.push(values.map((value) => Number(value.toFixed(4))).join(" "));
  }
  return `${lines.join("\n")}\n`;
}

/** A plain walk, with one stride a second, round a bend. */
function strolling(timeS) {
  const swing = Math.sin(2 * Math.PI * timeS);
  return {
    pelvis: [0, 0, 20 * timeS],
    ...{
      "left shoulder": [-20 * swing, 8],
      "right shoulder": [20 * swing, -8],
      "left elbow": [25],
      "right elbow": [25],
    },
    ...{ "left hip": [30 * swing], "right hip": [-30 * swing], "left knee": [-20], "right knee": [-20] },
  };
}

/** The same frames again and again, which is quicker than writing a long motion. */
function repeated(bvh, count) {
  const [head, frames] = bvh.split(/(?<=Frame Time.*\n)/);
  return head.replace(/(?<=Frames: )\d+/, (one) => one * count) + frames.repeat(count);
}

module.exports = { bvhOf, repeated, strolling };
