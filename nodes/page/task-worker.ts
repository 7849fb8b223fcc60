// A worker for heavy tasks and for batches, which Node.js gives to processes and to threads.
import { serveTasks } from "../../src/platform/processes/serve";
import { TASKS } from "../../src/tasks/tasks";
import runBatch from "../../src/tasks/thread";

serveTasks({ ...TASKS, runBatch });
