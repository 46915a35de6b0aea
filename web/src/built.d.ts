// What `bundle.ts` fills in.

declare const WORKER_SOURCE: string;
declare const EXAMPLES: import("./scripts.ts").Example[];

declare module "*.wasm" {
  const path: string;
  export default path;
}
