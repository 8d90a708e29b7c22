import { isIP } from "node:net";
import { Redis, type RedisOptions } from "ioredis";
import { firstValueFrom, from, timeout } from "rxjs";
import { InputError, messageOf } from "../../support/errors.js";
import { PREFIX } from "./protocol.js";

/** A server that takes longer to greet us, or then to answer, is taken to be gone. */
const GREETING_MS = 5000;
const SILENCE_MS = 15_000;

/** Matches the error for a command that the user may not run, or that the server does not have. */
const DENIAL = /NOPERM|ACL failure|The user executing the script|unknown (sub)?command/i;
const CERTIFICATE = /CERT|UNABLE_TO_VERIFY/;

const REASONS: [RegExp, string][] = [
  [/ECONNREFUSED/, "nothing is listening there"],
  [/ENOTFOUND|EAI_AGAIN/, "there is no such host"],
  [/ETIMEDOUT|timeout/i, "it does not answer"],
  [/WRONGPASS|invalid password/i, "the user name or password is wrong"],
  [/NOAUTH/, "it needs a password"],
  [/ERR_SSL_WRONG_VERSION_NUMBER/, "it does not speak TLS, which rediss:// asks for"],
  [/Protocol error|Unknown RESP type/, "what answers there is not Redis"],
  [/Connection is closed|ECONNRESET|EPIPE/, "the connection was closed"],
];

/** A Redis server. Only this class holds the password, and nothing that it says contains it. */
export class Server {
  /** Host and port. */
  readonly name: string;
  readonly #options: RedisOptions;

  constructor(url: string) {
    try {
      this.#options = optionsOf(new URL(url));
    } catch {
      throw new InputError(
        "--redis takes a URL such as redis://host:6379 or rediss://user:password@host:6380/0. " +
          "Percent-encode any punctuation in the password.",
      );
    }
    this.name = `${new URL(url).hostname}:${this.#options.port}`;
  }

  /** The connection never reconnects by itself. Its owner starts over instead, and so never works on stale state. */
  async connect(): Promise<Redis> {
    const redis = new Redis({
      ...this.#options,
      lazyConnect: true,
      // The ready check needs INFO, which many users are denied.
      enableReadyCheck: false,
      retryStrategy: () => null,
      maxRetriesPerRequest: null,
      socketTimeout: SILENCE_MS,
      disconnectTimeout: 0,
    });
    // The event has the cause. The promise only says that the connection closed.
    const failure = new Promise<never>((_, reject) => redis.on("error", reject));
    try {
      await withTimeout(GREETING_MS, Promise.race([failure, redis.connect()]));
      // BullMQ needs scripts, so one is tried. It also fails while the server is loading its data.
      await withTimeout(GREETING_MS, redis.eval("return 1", 0));
      return redis;
    } catch (error) {
      redis.disconnect();
      throw error;
    }
  }

  reasonOf(error: unknown): string {
    const message = `${(error as NodeJS.ErrnoException).code ?? ""} ${messageOf(error)}`.trim();
    const known = REASONS.find(([pattern]) => pattern.test(message));
    const { password } = this.#options;
    return known?.[1] ?? (password ? message.replaceAll(password, "***") : message).replace(/\.$/, "");
  }

  /** Words an error for which `isDenial` holds. */
  denial(error: unknown): string {
    return (
      `Redis at ${this.name} refuses a command: ${this.reasonOf(error)}. ` +
      `Its user needs the rights ~${PREFIX}:* &${PREFIX}:* +@all -@dangerous.`
    );
  }

  /** Words a failure to connect. It attaches no cause, since the error of a refused login carries the password. */
  unreachable(error: unknown): InputError {
    if (isDenial(error)) return new InputError(this.denial(error));
    if (CERTIFICATE.test((error as NodeJS.ErrnoException).code ?? "")) {
      return new InputError(
        `Redis at ${this.name} has a TLS certificate that is not trusted: ${this.reasonOf(error)}. Use the host name ` +
          "that is on it, and set NODE_EXTRA_CA_CERTS to the PEM file of the certificate or of its authority.",
      );
    }
    return new InputError(
      `Redis at ${this.name} cannot be reached: ${this.reasonOf(error)}. Check the URL, and that the server is running.`,
    );
  }
}

/** Whether the server refused a command. Trying again cannot help then. */
export function isDenial(error: unknown): boolean {
  return DENIAL.test(messageOf(error));
}

function optionsOf({
  protocol,
  hostname,
  port,
  username,
  password,
  pathname,
  search,
  hash,
}: URL): RedisOptions {
  // Stray punctuation would move part of a password into the host or the path.
  const isPlain = hostname !== "" && /^\/?\d*$/.test(pathname) && search + hash === "";
  if (!isPlain || !["redis:", "rediss:"].includes(protocol)) throw new Error("Not a Redis URL");
  const host = hostname.replace(/^\[|\]$/g, "");
  return {
    host,
    port: Number(port || 6379),
    db: Number(pathname.slice(1)),
    username: decodeURIComponent(username) || undefined,
    password: decodeURIComponent(password) || undefined,
    tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
  };
}

export function withTimeout<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value> {
  return firstValueFrom(from(promise).pipe(timeout(milliseconds)));
}
