// The types that the JSDoc comments in web/ name. All but the first two are the API's; see docs/api.md.

/** What a view is given. */
interface Page {
  root: HTMLElement;
  session: Session;
  /** From the address, after the view's name and a question mark. */
  parameters: URLSearchParams;
  /** Aborted when the view is left. */
  signal: AbortSignal;
  /** Shows the view again for whoever is signed in now. */
  sessionChanged(session: Session): void;
}

/** One side of a sheet, still compressed. */
interface RasterSide {
  width: number;
  height: number;
  channels: number;
  rows: Uint8Array;
}

interface Session {
  user: string | null;
  verified: boolean;
  admin: boolean;
  shared: boolean;
  csrf: string | null;
  takes_passwords: boolean;
  takes_guests: boolean;
  private: boolean;
  largest_document: number;
  largest_preview: number;
}

interface Supply {
  name: string;
  color: string;
  level: number | null;
}

interface Queue {
  name: string;
  description: string;
  location: string;
  printer: string;
  default: boolean;
  uri: string;
  state: string;
  paused: boolean;
  accepting: boolean;
  reasons: string[];
  message: string;
  jobs: number;
  supplies: Supply[];
  merges: boolean;
  pool: string[];
  access: { require_tls: boolean; verify_by: string[]; secure_release: boolean };
  defaults: Record<string, string>;
  supported: { media: string[]; sides: string[]; color: boolean };
}

interface Job {
  id: number;
  queue: string;
  user: string;
  verified: boolean;
  title: string | null;
  state: string;
  message: string;
  submitted: string;
  finished: string | null;
  bytes: number;
  pages: number;
  sheets: number;
  composed: { pages: number; sheets: number } | null;
  inspection: { pages: number; page_sizes: string[] } | null;
  mine: boolean;
  controlled: boolean;
  locked: boolean;
  has_password: boolean;
  awaits_turn: boolean;
  reasons: string[];
  printer: string | null;
  release_at: string[];
  needs_approval: boolean;
  cost: string | null;
}

interface WaitingJob extends Job {
  allowed: boolean;
  shortfall: string;
  loses_color: boolean;
}

interface Balance {
  measure: "pages" | "color_pages" | "cost";
  per: string;
  limit: number;
  granted: number;
  left: number;
  renewed: string;
  currency: string;
}

interface Leaf {
  sheet: number;
  back: boolean;
  half: number;
}

interface Preview {
  id: string;
  state: string;
  message: string;
  whole: boolean;
  pages: number;
  copies: number;
  sides: string;
  binding: string;
  warnings: string[];
  parts: { name: string; bytes: number; sheets: number; turns: number[] }[];
  folded: Leaf[] | null;
  /** These come only where the queue has rules, prices or a pool, or the user has a quota. */
  rules?: string[];
  hold?: string | null;
  charged_sides?: number | null;
  color_sides?: number | null;
  cost?: number | null;
  currency?: string | null;
}

interface AuditRecord {
  record: number;
  job: number;
  trace: string;
  user: string;
  verified: boolean;
  host: string;
  queue: string;
  printer: string;
  title: string;
  submitted: string;
  started: string | null;
  finished: string | null;
  released_by: string;
  state: string;
  message: string;
  pages: number;
  sheets: number;
  sha256: string;
  intact?: boolean;
}

interface Usage {
  name: string;
  jobs: number;
  pages: number;
  impressions: number;
  sheets: number;
  color_sides: number;
  cost: number;
}

interface UsageReport {
  total: Usage;
  currency: string;
  users: Usage[];
  groups: Usage[];
  queues: Usage[];
  printers: Usage[];
  days: Usage[];
}

interface QueuePolicy {
  name: string;
  description: string;
  overlays: { name: string; text: string; qr: string; image: string; position: string }[];
  breaks: { at: string; when: string; insert: string; only: Record<string, string[]> }[];
  [key: string]: unknown;
}
