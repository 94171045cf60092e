// What the scripts share with the server, Dash and Plotly. Only the type check reads this file.

/** The id of a control; see `control_id` in components/ui/inputs.py. */
interface ControlId {
  edit?: string;
  as?: string;
  flip?: string;
  slide?: string;
}

interface Edit {
  key: string;
  value: string;
  isDrag?: boolean;
}

interface Address {
  page: string;
  query: string;
}

/** From pages/site/shell.py. */
interface Site {
  prefix: string;
  pages: Record<string, { keeps: string[]; plays: boolean; panel: boolean; bare: boolean }>;
}

/** From `answer_of` in pages/site/screen.py. */
interface Answer extends Address {
  link: string | null;
  /** Whether the link holds the fit's weekly reports; null if there are none. */
  sharesReports: boolean | null;
  /** Only for a browser that may be able to open the dashboard to the room. */
  keyPort: number | null;
  title: string;
  notes: string[];
  refusals: string[];
  store: Record<string, string | null>;
  poll: boolean;
  answered: boolean;
  /** The components that follow the first screen, unless they are drawn already. */
  below?: object[] | null;
  /** Whether they were left out, as they are out of view. */
  belowWaits?: boolean;
}

/** Plain text, or pieces of it that each have a style. */
type Words = string | [string, string][];

/** These are from pages/site/frames.py. */
interface Track {
  values: number[];
  texts: Record<string, Words[]>;
  charts: Record<string, Line[]>;
  maps: Record<string, MapTrack>;
}

interface Packed {
  packed: string;
  /** What packing.mjs makes of that: the levels of every stop or field, one after another. */
  levels: Int16Array;
}

interface Line extends Packed {
  pen: { color: string; width: number; dash?: string };
  start: string;
  days: number;
}

interface MapTrack extends Packed {
  /** The number of each one's field, and the place of its marker. */
  stops: [number, number, number][];
  fields: { x: number[]; y: number[]; line: string }[];
  /** These two have an entry for each field. */
  colours: string[][];
  keys: string[];
  /** Along each axis. */
  points: number;
}

interface SingleFrame {
  texts: Record<string, Words>;
  figures: Record<string, Figure>;
  drawings: Record<string, string>;
}

interface Axis {
  type?: string;
  range: (number | string)[];
}

interface Figure {
  data: { colorbar?: object }[];
  layout: { xaxis: Axis; yaxis: Axis; font: object; margin: { l: number } };
}

interface Plot extends HTMLElement, Figure {
  _context: { locale: string; locales: object };
}

/** A component as the server sends it. plain.mjs adds the `place` of one that Dash draws. */
interface DashNode {
  namespace: string;
  type: string;
  props: Record<string, any>;
  place?: number;
}

interface DashClientside {
  clean_url(url: string): string;
  set_props(id: string | ControlId, props: object): void;
  no_update: unknown;
  callback_context: { triggered: { prop_id: string; value: unknown }[] };
}

interface Window {
  dash_clientside: DashClientside;
  epiheed: object;
  React: {
    createElement(type: unknown, props: object, children: unknown): unknown;
    Fragment: unknown;
    useState(first: boolean): [boolean, (next: boolean) => void];
    useEffect(effect: () => void, dependencies: []): void;
  };
  Plotly: {
    react(plot: Plot, data: object[], layout: object): Promise<unknown>;
    toImage(figure: object, options: object): Promise<string>;
  };
}
