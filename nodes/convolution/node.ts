import { convolutionStage } from "../../src/stages/convolution";
import { stageNode } from "../shared/stage-node";

export = stageNode(convolutionStage, "radio");
