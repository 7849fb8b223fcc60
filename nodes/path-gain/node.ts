import { pathGainStage } from "../../src/link/stages/path-gain";
import { stageNode } from "../runtime/stage-node";

export = stageNode(pathGainStage, "channel");
