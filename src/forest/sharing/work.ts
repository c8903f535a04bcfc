/** A meter for one pass over an ambiguous forest. */

import { Meter } from "../meter.js";

export class Work extends Meter {
  constructor({ budget, source }: Meter) {
    super(budget, source);
  }
}
