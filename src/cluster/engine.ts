import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import { WbanError, messageOf } from "../base/errors";
import type { RedisAddress } from "./connection";
import { NO_SUCH_DATABASE } from "./refusals";

const RETRY_MS = 500;

/** BullMQ and its connections to one Redis server. The packages bullmq and ioredis are optional and load only here. */
export class Engine {
  private readonly connections: Redis[] = [];

  private constructor(
    readonly bullmq: typeof BullMq,
    private readonly client: typeof Redis,
    private readonly address: RedisAddress,
  ) {}

  static async load(address: RedisAddress): Promise<Engine> {
    try {
      const [bullmq, ioredis] = await Promise.all([import("bullmq"), import("ioredis")]);
      return new Engine(bullmq, ioredis.Redis, address);
    } catch (error) {
      if (!String((error as { code?: unknown }).code).includes("MODULE_NOT_FOUND")) throw error;
      throw new WbanError(
        'A cluster needs two more packages, and a Redis server. Run "npm install bullmq ioredis" in the folder where this package is installed.',
      );
    }
  }

  /** Opens a connection that keeps reconnecting until it is closed. */
  connect(onError: (error: unknown) => void): Redis {
    const connection = new this.client({
      ...this.address,
      maxRetriesPerRequest: null,
      connectTimeout: 3000,
      retryStrategy: () => RETRY_MS,
    });
    return this.track(connection).on("error", onError);
  }

  /** Tracks a connection and its copies. BullMQ never closes a copy (for blocking calls) that has not connected. */
  private track(connection: Redis): Redis {
    const duplicate = connection.duplicate.bind(connection);
    connection.duplicate = ((options: object) => this.track(duplicate(options))) as Redis["duplicate"];
    // When ioredis cannot select a database, it only reports an error and carries on in database 0. So disconnect.
    connection.on("error", (error) => NO_SUCH_DATABASE.test(messageOf(error)) && connection.disconnect(true));
    this.connections.push(connection);
    return connection;
  }

  /** Waits for BullMQ's objects to close, but for `patienceMs` at most, because the server may have gone. */
  async close(closing: readonly Promise<unknown>[], patienceMs = 300): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      Promise.allSettled(closing),
      new Promise((resolve) => (timer = setTimeout(resolve, patienceMs))),
    ]);
    clearTimeout(timer);
    for (const connection of this.connections) connection.disconnect();
  }
}
