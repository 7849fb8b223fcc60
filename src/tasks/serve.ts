// The program of a worker process. The platform knows it only by its path.
import { serveTasks } from "../platform/processes/serve";
import { TASKS } from "./tasks";

serveTasks(TASKS);
