import { noiseStage } from "../../src/link/stages/noise";
import { stageNode } from "../runtime/stage-node";

export = stageNode(noiseStage, "radio");
