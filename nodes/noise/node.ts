import { noiseStage } from "../../src/stages/noise";
import { stageNode } from "../shared/stage-node";

export = stageNode(noiseStage, "radio");
