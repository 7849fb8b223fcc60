import { convolutionStage } from "../../src/link/stages/convolution";
import { stageNode } from "../shared/stage-node";

export = stageNode(convolutionStage, "radio");
