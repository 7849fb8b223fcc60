import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import type { ConnectionOptions as TlsOptions } from "node:tls";
import { WbanError, messageOf } from "../base/errors";
import { type Params, flag, number, text } from "../params/fields";

export const CLUSTER_FIELDS = {
  url: text({
    label: "Redis URL",
    help: "The address of the Redis server: redis://host:port/database, or rediss:// for TLS. Type the password in its own field.",
    default: "redis://127.0.0.1:6379",
  }),
  tls: flag({ label: "TLS", help: "Encrypts the connection, as rediss:// does.", default: false }),
  caFile: text({
    label: "CA certificate",
    help: "The certificate file of the authority (CA) that signed the server's certificate. You need it only if that authority is your own.",
    default: "",
  }),
  waitS: number({
    label: "Longest wait",
    help: "A run fails when Redis or all workers have been unavailable for this long. With 0, a mac node waits until you stop it, and a Monte Carlo node waits until its time limit.",
    unit: "s",
    default: 0,
    min: 0,
    max: 2e6,
  }),
};

export interface RedisAddress {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: TlsOptions;
}

function unescaped(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw new WbanError("url: its user or password has a % that starts no escape. Write a % itself as %25.");
  }
}

/** Parses a cluster's settings. No error message repeats the URL, because it may hold a password. */
export function addressOf({ url, tls, caFile }: Params<typeof CLUSTER_FIELDS>, password?: string): RedisAddress {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const db = Number(parsed?.pathname.slice(1));
  if (
    !parsed ||
    !/^rediss?:$/.test(parsed.protocol) ||
    !/^[^%]+$/.test(parsed.hostname) ||
    !(Number.isInteger(db) && db >= 0) ||
    parsed.search
  ) {
    const stray = /%(?![\da-f]{2})/i.test(url) ? ": it has a stray %" : "";
    throw new WbanError(
      `url: this is not the address of a Redis server${stray}. Type it as redis://host:6379, or rediss://host:6379 for TLS.`,
    );
  }
  const host = parsed.hostname.replace(/^\[|\]$/g, "");
  const address = {
    host,
    port: Number(parsed.port || 6379),
    db,
    username: unescaped(parsed.username) || undefined,
    password: password || unescaped(parsed.password) || undefined,
  };
  if (!tls && parsed.protocol === "redis:") return address;
  // A hosted Redis needs the host name in the TLS handshake (SNI), which Node.js omits by default. An IP has no name.
  const named = isIP(host) ? {} : { servername: host };
  try {
    return { ...address, tls: caFile ? { ...named, ca: readFileSync(caFile) } : named };
  } catch (error) {
    throw new WbanError(`caFile: the certificate cannot be read (${messageOf(error)}). Give the path of a PEM file.`);
  }
}

export const describeAddress = ({ host, port }: RedisAddress): string => `${host}:${port}`;
