import { transmitterStage } from "../../src/link/stages/transmitter";
import { stageNode } from "../runtime/stage-node";

export = stageNode(transmitterStage, "radio");
