import { convolutionStage } from "../../src/link/stages/convolution";
import { stageNode } from "../runtime/stage-node";

export = stageNode(convolutionStage, "radio");
