/** The fields of /api/v1 that the page reads. The Avro schemas give their meanings and units. */
declare namespace Api {
  /** JSON has null for a number that is not finite. */
  type Num = number | null;
  interface Page<T> {
    items: T[];
    total: number;
    next: string | null;
  }
  interface Span {
    first: number;
    last: number;
  }
  interface Heartbeat {
    service: string;
    instance: string;
    health: string;
    sent: string;
    interval: number;
    lag: Num;
    detail: string | null;
  }
  interface Status {
    version: string;
    now: string;
    caughtUp: boolean;
    lag: Num;
    trouble: string | null;
    services: Heartbeat[];
    missingServices: string[];
    tracks: { total: number; current: number; busy: number; waiting: number };
    portfolios: { total: number; valued: number; waiting: number; failed: number };
    releases: number;
    openAlerts: number;
    deadLetters: number;
    lastDeadLetter: string | null;
    synthetic: boolean;
    maxBodyBytes: number;
  }
  interface Refit {
    reason: string;
    detail: string;
    outcome: string | null;
    objection: string | null;
  }
  interface Gauges {
    surprise: Num;
    drift: Num;
    revision: Num;
    releasesSinceFit: number;
    liveScore: Num;
    scoredYears: number;
  }
  interface Thresholds {
    surprise: number;
    drift: number;
    revision: number;
    maxReleases: number;
    coolDown: number;
  }
  interface Track {
    track: string;
    populations: string[];
    settings: { model: string; window: number; thresholds: Thresholds };
    phase: string;
    detail: string;
    sequence: number;
    years: Span | null;
    held: number;
    commands: string[];
    lastRefit: Refit | null;
    lastRefitYear: Num;
    lastRefitTime: string | null;
    gauges: Gauges;
    synthetic: boolean;
    updated: string;
  }
  interface TrackDetail extends Track {
    calibration: Step | null;
  }
  interface YearScore {
    year: number;
    surprise: Num;
    direction: Num;
    shock: boolean;
    meanAbsLogError: Num;
  }
  interface Values {
    name: string;
    unit: string;
    size: number;
    values: Num[];
    tail: Num[];
  }
  interface Step {
    time: string;
    sequence: number;
    cause: string;
    release: string | null;
    awaitingRefit: boolean;
    refit: Refit | null;
    fitSequence: number;
    rewoundFrom: Num;
    scores: YearScore[];
    gauges: Gauges;
    thresholds: Thresholds;
    ages: Span;
    years: Span;
    logLikelihood: Num;
    converged: boolean;
    notes: string[];
    parameters: Values[];
    state: Values[];
  }
  interface LifeExpectancy {
    basis: string;
    age: number;
    values: Num[];
    bands: { level: number; values: Num[] }[];
  }
  interface Observed {
    years: Span;
    mx: Num[][];
    deaths: Num[][];
    lifeExpectancies: { age: number; values: Num[] }[];
  }
  interface Surface {
    track: string;
    sequence: number;
    population: string;
    ages: Span;
    modelAges: Span;
    years: Span;
    projectedYears: Span;
    mx: Num[][];
    bands: { level: number; mx: Num[][] }[];
    lifeExpectancies: LifeExpectancy[];
    observed: Observed | null;
    outdated: string | null;
  }
  interface Version {
    name: string;
    version: number;
    hash: string;
  }
  interface Portfolio {
    name: string;
    phase: string;
    detail: string;
    sequence: number;
    valuationDate: string | null;
    liabilities: Num;
    hedges: Num;
    change: Num;
    hedgeEffectiveness: Num;
    synthetic: boolean;
    updated: string;
  }
  interface Simulated {
    value: Num;
    standardError: Num;
  }
  interface Change {
    total: Num;
    timePassing: Num;
    newData: Num;
    revisedData: Num;
    refit: Num;
    curve: Num;
    portfolio: Num;
  }
  interface Figures {
    presentValue: Simulated;
    bestEstimate: Simulated;
    dv01: Simulated;
    cashFlows: { year: number; amount: Num }[];
    longevityShock: Simulated;
    keyQDurations: { population: string; values: Simulated[] }[];
    risk: {
      standardDeviation: Simulated;
      valueAtRisk: Simulated;
      expectedShortfall: Simulated;
      oneYearValueAtRisk: Simulated;
      percentiles: Num[];
    };
    change: Change | null;
  }
  interface Position {
    id: string;
    product: string;
    hedge: boolean;
    figures: Figures;
    fairRate: Simulated | null;
    settled: boolean;
    effectiveness: Simulated | null;
    optimalNotional: Simulated | null;
  }
  interface CalibrationLineage {
    track: string;
    sequence: number;
    cause: string;
    release: string | null;
    lastYear: number;
    awaitingRefit: boolean;
  }
  interface Valuation {
    time: string;
    portfolio: Version;
    sequence: number;
    cause: string;
    curve: Version;
    calibrations: CalibrationLineage[];
    valuationDate: string;
    scenarios: number;
    seed: number;
    liabilities: Figures;
    hedges: Figures;
    total: Figures;
    positions: Position[];
    keyAges: number[];
    hedgeEffectiveness: Simulated | null;
    optimalEffectiveness: Simulated | null;
    diversification: string;
    scenarioGroups: string[][];
    riskPrice: { method: string; parameter: number } | null;
    synthetic: boolean;
  }
  interface ValuationSummary {
    time: string;
    sequence: number;
    cause: string;
    valuationDate: string;
    lastYear: Num;
    awaitingRefit: boolean;
    liabilities: Num;
    hedges: Num;
    total: Num;
    change: Change | null;
    liabilitiesChange: Change | null;
  }
  interface Receipt {
    time: string;
    release: string;
    population: string;
    source: string;
    published: string;
    years: Span | null;
    outcome: string;
    detail: string;
    cellsAdded: number;
    cellsRevised: number;
    cellsRemoved: number;
    cellsOutranked: number;
    tracks: string[];
    synthetic: boolean;
  }
  interface Lineage {
    sequence: number;
    portfolio: Version;
    curve: Version;
    calibrations: (CalibrationLineage & { fitSequence: Num; releases: Receipt[] })[];
  }
  interface Alert {
    time: string;
    kind: string;
    subject: string;
    sequence: number;
    message: string;
    open: boolean;
  }
  interface DeadLetter {
    time: string;
    topic: string;
    partition: number;
    offset: number;
    service: string;
    cause: string;
    key: string | null;
    size: Num;
  }
  interface UploadedRelease {
    id: string;
    population: string;
    source: string;
    published: string;
    basis: string;
    kind: string;
    years: Span | null;
    ages: Span | null;
    synthetic: boolean;
    effect: { added: number; revised: number; removed: number; outranked: number; years: number[] } | null;
    sample: { year: number; age: number; deaths: Num; exposure: Num; mx: Num }[];
  }
  interface Upload {
    published: boolean;
    notes: string[];
    releases: UploadedRelease[];
    portfolios: { name: string; positions: number; changed: boolean | null }[];
    curves: { name: string; changed: boolean | null }[];
  }
}
