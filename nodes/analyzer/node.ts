import { analyzerStage } from "../../src/link/stages/analyzer";
import { stageNode } from "../shared/stage-node";

export = stageNode(analyzerStage, "measurement");
