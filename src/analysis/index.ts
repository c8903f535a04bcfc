/** What the library exports of the analyses. */

export { check, type CheckOptions, type CheckReport, type PartialCheckReport } from "./check.js";
export { compare, type CompareOptions, type Comparison, type Difference } from "./compare.js";
export type { Edit } from "./advice/draft.js";
export type { Suggestion } from "./advice/suggest.js";
export type { AmbiguousSentence } from "./ambiguity.js";
export type { Progress } from "./search/options.js";
export type { Finding } from "./findings.js";
export type { LostSentence } from "./safety.js";
