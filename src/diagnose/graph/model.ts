// What `roastery graph --json` prints, and what the other formats and the page are drawn from.

export interface BeanGraph {
  readonly beans: readonly GraphBean[];
  readonly edges: readonly GraphEdge[];
  /** Each is a set of beans that all reach each other. */
  readonly cycles: readonly (readonly string[])[];
  readonly faults: readonly GraphFault[];
}

export interface GraphBean {
  readonly name: string;
  readonly type: string;
  readonly scope: string;
  readonly lazy: boolean;
  /** The npm package that defines it or, in an application of one package, the folder. */
  readonly package: string;
  /** `file:line`, from the root. */
  readonly location: string | undefined;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  /** The injection point. */
  readonly label: string;
  /** It is followed at first use, not at creation, and so closes no cycle. */
  readonly deferred: boolean;
}

export interface GraphFault {
  readonly code: string;
  readonly message: string;
  /** The beans to mark. A fault in a file that could not be read has none. */
  readonly beans: readonly string[];
}
