import { fadingStage } from "../../src/link/stages/fading/fading";
import { stageNode } from "../runtime/stage-node";

export = stageNode(fadingStage, "channel");
