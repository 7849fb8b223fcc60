// The page's build puts this class in place of the global Buffer of Node.js.
export { Buffer } from "buffer";
