import { analyzerStage } from "../../src/stages/analyzer";
import { stageNode } from "../shared/stage-node";

export = stageNode(analyzerStage, "measurement");
