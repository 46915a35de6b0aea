// What the page and its worker say to each other. The library's part is made in `src/web` of the crate.

/** Text as the library writes it: escaped, with spans for colours. */
export type Html = string;

/** A problem at a place in the script. Lines and columns start at 1, and count code points. */
export interface Mark {
  line: number;
  column: number;
  length: number;
  message: string;
  severity: "warning" | "error";
}

/** One item of the results. */
export interface Entry {
  kind: "quotation" | "result" | "trace" | "drawing" | "text" | "note" | "warning" | "problem";
  html: Html;
  svg?: string | null;
  /** Whether the picture says all that the text does. */
  isPictureEnough?: boolean;
  latex?: string | null;
  lean?: string | null;
  /** Where its statement starts in the script. */
  line?: number | null;
  mark?: Mark | null;
}

export interface Choice {
  label: Html;
  /** What one would type for it. */
  input: string;
}

export interface Walk {
  svg: string | null;
  state: Html;
  moves: Choice[];
  commands: Choice[];
}

/** How things stand when an input has ended. */
export interface Standing {
  names: string[];
  /** The journals that `:recover` has been offered and has not taken. */
  recoverable: string[];
  /** Statements that bring the settings back. */
  settings: string;
  walk: Walk | null;
}

export interface Completions {
  /** The end of the text that they replace. */
  typed: string;
  words: string[];
}

/** A file as the program reads it. */
export type Decoded =
  | { text: string; note: string | null; isSession: boolean; refusal?: undefined }
  | { refusal: string; isSession?: undefined };

export type Job = { type: "script" | "prompt"; text: string } | { type: "restore"; texts: string[] };

export type Request =
  | (Job & { columns: number; stopSign: string })
  | { type: "start"; module: WebAssembly.Module }
  | { type: "file"; name: string; bytes: Uint8Array }
  | { type: "recoverable"; name: string; journal: string }
  | { type: "complete"; before: string };

export type Reply =
  | { type: "entry"; entry: Entry }
  | { type: "progress"; text: string }
  | { type: "journal"; text: string; isWhole: boolean }
  | { type: "download"; name: string; bytes: Uint8Array<ArrayBuffer> }
  | { type: "done"; standing: Standing }
  | { type: "completions"; completions: Completions }
  | { type: "crash"; cause: string };
