// The types that the scripts' comments name. Only the type checker reads this file.

/** The elements of index.html, by id. */
interface Page {
  totals: HTMLElement;
  link: HTMLButtonElement;
  banner: HTMLElement;
  shown: HTMLElement;
  search: HTMLInputElement;
  displays: HTMLElement;
  nothing: HTMLElement;
  detail: HTMLElement;
  'detail-name': HTMLElement;
  'detail-about': HTMLElement;
  close: HTMLButtonElement;
  'detail-condition': HTMLElement;
  controls: HTMLFieldSetElement;
  strings: HTMLElement;
  power: HTMLButtonElement;
  brightness: HTMLInputElement;
  level: HTMLInputElement;
  actions: HTMLElement;
  answer: HTMLElement;
  plot: SVGElement;
  simulator: HTMLElement;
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
  events: HTMLElement;
  login: HTMLDialogElement;
  'login-form': HTMLFormElement;
  'login-problem': HTMLElement;
  'login-cancel': HTMLButtonElement;
}

/** The members of a JSON object, none of them trusted. */
type Fields = Record<string, unknown>;

interface Row<Item> {
  node: HTMLElement;
  update?(item: Item): void;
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
  message(topic: string, text: string): void;
}

/** A field that its type of packet lacks is 0 or empty. */
interface Packet {
  type: number;
  id: number;
  reason: number;
  topic: string;
  text: string;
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
  time: Date;
  type: string;
  cleared: boolean;
  severity: string;
  channel: number | undefined;
  count: number | null;
  detail: string;
}
