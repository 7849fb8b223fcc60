import { fadingStage } from "../../src/stages/fading";
import { stageNode } from "../shared/stage-node";

export = stageNode(fadingStage, "channel");
