// The types that the scripts' comments name. Only the type checker reads this file.

/** The elements of index.html, by id. */
interface Page {
  totals: HTMLElement;
  link: HTMLButtonElement;
  banner: HTMLElement;
  notice: HTMLElement;
  shown: HTMLElement;
  versions: HTMLElement;
  search: HTMLInputElement;
  displays: HTMLElement;
  nothing: HTMLElement;
  detail: HTMLElement;
  'detail-name': HTMLElement;
  'detail-about': HTMLElement;
  close: HTMLButtonElement;
  'detail-condition': HTMLElement;
  'detail-control': HTMLElement;
  controls: HTMLFieldSetElement;
  strings: HTMLElement;
  power: HTMLButtonElement;
  brightness: HTMLInputElement;
  level: HTMLInputElement;
  steps: HTMLElement;
  hold: HTMLSelectElement;
  auto: HTMLButtonElement;
  actions: HTMLElement;
  answer: HTMLElement;
  plan: HTMLElement;
  'plan-plot': SVGElement;
  'plan-about': HTMLElement;
  'plan-changes': HTMLElement;
  plot: SVGElement;
  recent: HTMLElement;
  history: HTMLElement;
  range: HTMLSelectElement;
  'history-plot': HTMLElement;
  'history-remark': HTMLElement;
  simulator: HTMLFieldSetElement;
  break: HTMLButtonElement;
  victim: HTMLSelectElement;
  mend: HTMLButtonElement;
  gateways: HTMLElement;
  'group-controls': HTMLFieldSetElement;
  group: HTMLSelectElement;
  'group-brightness': HTMLInputElement;
  'group-level': HTMLElement;
  'group-set': HTMLButtonElement;
  'group-answer': HTMLElement;
  'events-title': HTMLElement;
  'event-filters': HTMLFormElement;
  csv: HTMLAnchorElement;
  gaps: HTMLElement;
  events: HTMLElement;
  'no-events': HTMLElement;
  login: HTMLDialogElement;
  'login-form': HTMLFormElement;
  'login-problem': HTMLElement;
  'login-cancel': HTMLButtonElement;
}

/** The members of a JSON object, none of them trusted. */
type Fields = Record<string, unknown>;

// As much of the libraries as the page uses.
declare const preact: { h: unknown; render(content: unknown, parent: Element): void };
declare const htm: { bind(h: unknown): (template: TemplateStringsArray, ...values: unknown[]) => unknown };
declare const uPlot: {
  new (options: object, data: number[][], parent: HTMLElement): UPlot;
  paths: { stepped(options: { align: number }): unknown };
};
interface UPlot {
  width: number;
  setSize(size: { width: number; height: number }): void;
  setData(data: number[][], resetScales: boolean): void;
  setScale(key: string, range: { min: number; max: number }): void;
}

type FleetSource = BrokerSource | HubSource;

type Coverage = 'reading' | 'complete' | 'list-cut' | 'online-only' | 'nothing-found';

interface Completeness {
  /** A Coverage, "unread" or, from a hub, "disconnected". */
  coverage: string;
  /** What is lacking, and the remedy. */
  reason: string;
}

/** One subscription, and the topics that it is expected to bring. */
interface Portion {
  filter: string;
  topics: string[];
}

interface Watcher {
  /** Returns whether the message was awaited, so that the pause begins anew. */
  take(topic: string, text: string, retained: boolean): boolean;
  done(): boolean;
  quietMillis(): number;
}

interface Login {
  clientId: string;
  username: string;
  password: string;
}

interface LinkListener {
  up(): void;
  down(reason: string): void;
  /** After this, no more is tried. */
  refused(reason: string): void;
  message(topic: string, text: string, retained: boolean): void;
}

/** A field that its type of packet lacks is 0 or empty. */
interface Packet {
  type: number;
  id: number;
  reason: number;
  codes: number[];
  maxQos: number;
  topic: string;
  text: string;
  retained: boolean;
}

interface Outgoing {
  topic: string;
  text: string;
  responseTopic: string;
  expirySeconds: number;
}

interface DisplayState {
  on: boolean;
  brightness: number;
  channels: number[];
  failed: number[];
  faults: string[];
  milliamps: number | null;
  derated: boolean;
  /** Who sets the level; empty from a gateway that does not say. */
  control: string;
  /** When that is due to end, in milliseconds since 1970; NaN if it is not. */
  until: number;
}

/** One day of a display's schedule. Times are milliseconds since 1970. */
interface DayPlan {
  schedule: string;
  zone: string;
  date: string;
  start: number;
  end: number;
  changes: { time: number; at: string; rule: string; level: number | null; overSeconds: number }[];
  /** The corners of the level's line. A level is null where the sensor sets it. */
  points: { time: number; level: number | null }[];
}

interface Point {
  at: number;
  /** Null while it is not known. */
  level: number | null;
  fault: boolean;
}

/** A point as the plot draws it, from one x to another. */
type Span = Point & { from: number; to: number };

interface FleetEvent {
  key: string;
  gateway: string;
  display: string;
  source: string;
  time: Date;
  type: string;
  cleared: boolean;
  severity: string;
  channel: number | undefined;
  count: number | null;
  detail: string;
}
