// Turns plain data into one block of a parcel, and back.
import * as v8 from "node:v8";

export const serialize: (value: unknown) => Uint8Array = v8.serialize;
export const deserialize: (block: Uint8Array) => unknown = v8.deserialize;
