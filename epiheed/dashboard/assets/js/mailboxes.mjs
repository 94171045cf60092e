// Asks a Dash callback something, and waits for its answer. pages/site/mailboxes.py is the other half.
import { say } from "./words.mjs";

const PATIENCE = 60_000;
const CHECK_EVERY = 300;
const CHECKS_UNTIL_LOST = 3; // Dash takes a moment to start a callback, and to hand over its answer

/** Why there is no answer. Only a question that was `lost` is worth asking again. */
export class Failure extends Error {
  /**
   * @param {"lost" | "refused" | "failed" | "outdated"} kind
   * @param {string} message
   */
  constructor(kind, message) {
    super(message);
    this.kind = kind;
  }
}

/** @param {unknown} error Anything but a `Failure` is a fault in the scripts, and goes to the console too. */
export function asFailure(error) {
  if (error instanceof Failure) return error;
  reportError(error);
  return new Failure("failed", say("The page failed in this browser ({error}).", { error: String(error) }));
}

/** @typedef {{ticket: number, settle: (answer: unknown, failure?: Failure) => void}} Waiting */

/** @type {Map<string, Waiting>} By mailbox. Dash drops an answer once a newer question is out, so each has one. */
const waiting = new Map();
let tickets = 0;

/**
 * @param {"page" | "panel" | "edit" | "track" | "frame" | "file"} mailbox
 * @param {object} question
 * @returns {Promise<any>}
 */
export function ask(mailbox, question) {
  waiting.get(mailbox)?.settle(null, new Failure("outdated", say("A newer question has been asked.")));
  return new Promise((resolve, reject) => {
    const [ticket, began] = [++tickets, performance.now()];
    let idle = 0;
    const watch = setInterval(() => {
      idle = isLoading(mailbox) ? 0 : idle + 1;
      if (idle >= CHECKS_UNTIL_LOST || performance.now() - began > PATIENCE) settle(null, lost());
    }, CHECK_EVERY);

    /** @type {Waiting["settle"]} */
    function settle(answer, failure) {
      clearInterval(watch);
      waiting.delete(mailbox);
      if (failure) reject(failure);
      else resolve(answer);
    }

    waiting.set(mailbox, { ticket, settle });
    window.dash_clientside.set_props(`${mailbox}-question`, { data: { ...question, ticket } });
  });
}

export const lost = () => new Failure("lost", say("The server cannot be reached."));

/**
 * Whether a question is open though its callback is not running: Dash is about to start it, or is drawing its outputs.
 * @param {string} mailbox
 */
export const isBetweenSteps = (mailbox) => waiting.has(mailbox) && !isLoading(mailbox);

/**
 * Dash marks a callback's outputs while it runs. Those of a page's layout are inside `dash.page_container`.
 * @param {string} mailbox
 */
function isLoading(mailbox) {
  const output = mailbox === "page" ? ".frame > div > *" : `#${mailbox}-lamp`;
  return Boolean(document.querySelector(`${output}[data-dash-is-loading]`));
}

/** @param {{ticket: number, answer?: unknown, fault?: {message: string, refused: boolean}} | undefined} envelope */
export function answered(envelope) {
  const { ticket, answer, fault } = envelope ?? {};
  const asked = [...waiting.values()].find((one) => one.ticket === ticket);
  asked?.settle(answer, fault && new Failure(fault.refused ? "refused" : "failed", fault.message));
}
