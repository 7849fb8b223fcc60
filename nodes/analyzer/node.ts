import { analyzerStage } from "../../src/link/stages/analyzer";
import { stageNode } from "../runtime/stage-node";

export = stageNode(analyzerStage, "measurement");
