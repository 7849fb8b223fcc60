import { fadingStage } from "../../src/link/stages/fading/fading";
import { stageNode } from "../shared/stage-node";

export = stageNode(fadingStage, "channel");
