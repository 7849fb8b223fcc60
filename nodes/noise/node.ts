import { noiseStage } from "../../src/link/stages/noise";
import { stageNode } from "../shared/stage-node";

export = stageNode(noiseStage, "radio");
