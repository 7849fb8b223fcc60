import { pathGainStage } from "../../src/stages/path-gain";
import { stageNode } from "../shared/stage-node";

export = stageNode(pathGainStage, "channel");
