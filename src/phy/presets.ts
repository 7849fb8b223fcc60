export { PRESETS } from "./families"; // SHIM
export { NARROWBAND_FRAME } from "./linear/presets"; // SHIM
