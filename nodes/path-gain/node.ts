import { pathGainStage } from "../../src/link/stages/path-gain";
import { stageNode } from "../shared/stage-node";

export = stageNode(pathGainStage, "channel");
