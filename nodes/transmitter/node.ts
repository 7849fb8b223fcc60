import { transmitterStage } from "../../src/link/stages/transmitter";
import { stageNode } from "../shared/stage-node";

export = stageNode(transmitterStage, "radio");
